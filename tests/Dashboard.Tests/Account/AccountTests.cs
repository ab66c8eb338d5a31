using System.Net;
using CsCheck;
using Microsoft.Playwright;
using PmtuFleet.Dashboard.Account;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Dashboard.Tests.Account;

public sealed class AccountTests(Chromium chromium)
{
    [Fact]
    public async Task The_set_up_link_sets_the_password_once_and_sign_in_returns_to_the_page_asked_for()
    {
        await using var visit = await Visit.StartAsync(chromium);
        var (page, link) = (visit.Page, visit.SetupLink);
        await page.GotoAsync("/");
        await Expect(page.GetByText("No password is set yet")).ToBeVisibleAsync();
        await page.GotoAsync("/setup?token=guess");
        await Expect(visit.Heading).ToHaveTextAsync("This link is no longer valid");

        await page.GotoAsync(link);
        await visit.SetPasswordAsync(Visit.Password, "something else");
        await Expect(page.GetByRole(AriaRole.Alert)).ToHaveTextAsync("The two passwords differ.");
        await visit.SetPasswordAsync("short", "short");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("at least 8");
        await visit.SetPasswordAsync(Visit.Password, Visit.Password);
        await visit.PressAsync("Sign out");
        await Expect(visit.Heading).ToHaveTextAsync("Sign in");

        await page.GotoAsync(link);
        await Expect(visit.Heading).ToHaveTextAsync("This link is no longer valid");
        await page.GotoAsync("/agents");
        await page.GetByLabel("Password").FillAsync("not the password");
        await visit.PressAsync("Sign in");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("is wrong");
        await page.GetByLabel("Password").FillAsync(Visit.Password);
        await visit.PressAsync("Sign in");
        await Expect(visit.Heading).ToHaveTextAsync("Agents");
        Assert.Empty(visit.Faults);
    }

    [Fact]
    public async Task An_admin_without_variables_can_make_and_revoke_both_kinds_of_token()
    {
        await using var visit = await Visit.SignedInAsync(
            chromium, options => options with { AdminToken = null, JoinToken = null });
        var shown = visit.Page.GetByTestId("new-token");
        await visit.Page.GotoAsync("/settings/tokens");

        await visit.PressAsync("Create token");
        using var api = visit.Server.Client(await shown.InnerTextAsync());
        Assert.Equal(HttpStatusCode.OK, (await api.GetAsync("paths", Eventually.Cancellation)).StatusCode);

        await visit.PressAsync("Revoke");
        await visit.PressAsync("Yes, revoke");
        await Expect(visit.Rows).ToHaveCountAsync(0);
        Assert.Equal(HttpStatusCode.Unauthorized, (await api.GetAsync("paths", Eventually.Cancellation)).StatusCode);

        await visit.Field("Kind").SelectOptionAsync("join");
        await visit.PressAsync("Create token");
        await Expect(shown).ToContainTextAsync("pmtu_join_");
        await using var agent = new ScriptedAgent(visit.Server, "edge");
        Assert.Equal(HttpStatusCode.NoContent, await agent.JoinAsync(await shown.InnerTextAsync()));
    }

    [Fact]
    public async Task An_open_page_says_when_the_server_is_gone_and_recovers_when_it_is_back()
    {
        await using var visit = await Visit.SignedInAsync(chromium);
        await visit.Server.StopAsync();
        await Expect(visit.Page.GetByText("this page is out of date")).ToBeVisibleAsync();

        await visit.Server.RestartAsync(options => options with { Urls = visit.Server.Url });
        await visit.Server.PutTargetAsync();
        await Expect(visit.Page.GetByText("No agent has reported yet")).ToBeVisibleAsync();
        await Expect(visit.Page.GetByText("this page is out of date")).ToBeHiddenAsync();
    }

    [Fact]
    public void No_return_address_leads_to_another_host() => Gen.String[Gen.Char["/\\\t\n:@.a?#"], 0, 8].ForAll(
        5000,
        url => Assert.True(new Uri(new Uri("http://server.example/"), LocalUrl.Under("/", url)).Host == "server.example"));
}
