using PmtuFleet.Contracts.Targets;

namespace PmtuFleet.Dashboard.Tests.Targets;

public sealed class TargetPageTests(Chromium chromium)
{
    [Fact]
    public async Task An_edit_shows_each_error_beside_its_field_and_never_overwrites_another()
    {
        await using var visit = await Visit.SignedInAsync(chromium);
        await visit.Server.PutTargetAsync("db & co?", """{"host": "192.0.2.9", "labels": {"a=b": "c"}, "dscp": 46}""");
        Task<Target> StoredAsync() => visit.Server.GetAsync<Target>("targets/db%20%26%20co%3F");
        await visit.Link("Targets").ClickAsync();
        await visit.PressAsync("Pause");
        await Expect(visit.Rows).ToContainTextAsync("Paused");
        Assert.True((await StoredAsync()).Paused);

        await visit.Link("Edit").ClickAsync();
        await visit.Field("Expected MTU").FillAsync("12");
        await visit.Field("Interval in seconds").FillAsync("0");
        await visit.PressAsync("Save");
        await Expect(visit.Field("Expected MTU")).ToHaveAccessibleDescriptionAsync("Must be from 68 to 65535, not 12.");
        await Expect(visit.Field("Interval in seconds")).ToHaveAccessibleDescriptionAsync("Must be from 1 to 86400, not 0.");

        await visit.Field("Expected MTU").FillAsync("1450");
        await visit.Field("Interval in seconds").FillAsync("5");
        await visit.Field("Protocol").SelectOptionAsync("tcp");
        await visit.Field("Port").FillAsync("5432");
        await visit.PressAsync("Save");
        await Expect(visit.Rows).ToContainTextAsync("expects 1450");
        var saved = await StoredAsync();
        Assert.Equal(
            ("tcp", 5432, 5, 46, "c"), (saved.Protocol, saved.Port, saved.IntervalSeconds, saved.Dscp, saved.Labels["a=b"]));

        await visit.Link("Edit").ClickAsync();
        await visit.Field("Port").FillAsync("22");
        await visit.Server.PutTargetAsync("db & co?", """{"host": "192.0.2.10"}""");
        await visit.PressAsync("Save");
        await Expect(visit.Main).ToContainTextAsync("since you read it");
        Assert.Equal("192.0.2.10", (await StoredAsync()).Host);

        await visit.Link("Cancel").ClickAsync();
        await visit.Link("Add mesh").ClickAsync();
        await visit.Field("Name").FillAsync("sites");
        await visit.PressAsync("Save");
        await Expect(visit.Link("sites")).ToBeVisibleAsync();
        Assert.Empty(visit.Faults);
    }
}
