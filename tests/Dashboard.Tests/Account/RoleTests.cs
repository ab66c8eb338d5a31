using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests.Account;

public sealed class RoleTests(Chromium chromium)
{
    [Fact]
    public async Task Under_a_path_prefix_an_open_page_obeys_each_change_to_its_account()
    {
        await using var admin = await Visit.SignedInAsync(
            chromium, options => options with { Network = new() { PathPrefix = "/pmtu" } });
        var server = admin.Server;
        await server.PutTargetAsync();
        await admin.Page.GotoAsync("/pmtu/settings/users");
        await admin.Link("Add user").ClickAsync();
        await admin.Field("Name").FillAsync("night shift");
        await admin.Field("Role").SelectOptionAsync("operator");
        await admin.Field("Password").FillAsync(Tab.Password);
        await admin.PressAsync("Save");
        await Expect(admin.Rows).ToHaveCountAsync(2);

        await using var tab = new Tab(await chromium.OpenAsync(server.Url), server.Url);
        await tab.Page.GotoAsync("/pmtu/targets");
        await SignInAsync(tab, Tab.Password);
        await tab.PressAsync("Pause");
        await Expect(tab.Rows).ToContainTextAsync("Paused");

        await server.PutUserAsync("night shift", "viewer");
        await Expect(tab.Main).ToContainTextAsync("Changing targets needs the operator role.");
        await Expect(tab.Main.Locator("tbody button")).ToHaveCountAsync(0);
        await tab.Page.GotoAsync("/pmtu/settings/tokens");
        await Expect(tab.Main).ToContainTextAsync("This page needs the admin role.");

        await ChangePasswordAsync(tab, "not the password");
        await Expect(tab.Field("Current password")).ToHaveAccessibleDescriptionAsync("Is wrong.");
        await ChangePasswordAsync(tab, Tab.Password);
        await Expect(tab.Main).ToContainTextAsync("Your password has been changed.");
        await tab.Link("Paths").ClickAsync();
        await Expect(tab.Heading).ToHaveTextAsync("Paths");

        await server.PutUserAsync("night shift", "viewer", "reset by an admin");
        await SignInAsync(tab, "reset by an admin");
        await Expect(tab.Heading).ToHaveTextAsync("Paths");
        await server.SendAsync("DELETE", "users/night%20shift");
        await Expect(tab.Heading).ToHaveTextAsync("Sign in");

        await admin.Link("Audit log").ClickAsync();
        await Expect(admin.Rows.Filter(new() { HasText = "night shift127.0.0.1" }).Filter(new() { HasText = "paused: true" }))
            .ToHaveCountAsync(1);
        Assert.Empty(admin.Faults);
    }

    private static async Task SignInAsync(Tab tab, string password)
    {
        await tab.Field("User name").FillAsync("night shift");
        await tab.Field("Password").FillAsync(password);
        await tab.PressAsync("Sign in");
    }

    private static async Task ChangePasswordAsync(Tab tab, string current)
    {
        await tab.Link("Your account: night shift").ClickAsync();
        await tab.Field("Current password").FillAsync(current);
        await tab.Field("New password").FillAsync("a password of my own");
        await tab.Field("Confirm").FillAsync("a password of my own");
        await tab.PressAsync("Change password");
    }
}
