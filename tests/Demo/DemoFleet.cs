namespace PmtuFleet.Demo;

/// <summary>Starts the real programs on the demo's network, and plays its faults until time is up.</summary>
internal static class DemoFleet
{
    private static readonly TimeSpan Calm = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Trouble = TimeSpan.FromSeconds(40);

    public static async Task RunAsync(int port, TimeSpan duration, CancellationToken interrupted)
    {
        using var lab = new LabNetwork();
        Console.WriteLine("Building the network...");
        var network = new DemoNetwork(lab);
        var server = await LabServer.StartAsync(network.Server, port);
        await PopulateAsync(network, server);
        Console.WriteLine($"""

            {network.Sites.Count} agents are measuring {network.Hosts.Count} targets and one another.
            Open this link and choose a password:

                {await server.SetupLinkAsync()}

            After that, sign in at {server.LocalUrl}. The demo ends in {duration.TotalMinutes} minutes, or on Ctrl-C.

            """);

        using var end = CancellationTokenSource.CreateLinkedTokenSource(interrupted);
        end.CancelAfter(duration);
        try
        {
            await PlayAsync(Episode.In(network), end.Token);
        }
        catch (OperationCanceledException) when (end.IsCancellationRequested)
        {
            Console.WriteLine("Removing the network and its data.");
        }
    }

    private static async Task PopulateAsync(DemoNetwork network, LabServer server)
    {
        foreach (var host in network.Hosts)
        {
            await server.Api.PutAsync($"targets/{host.Node.Name}", new
            {
                host = host.DnsName,
                family = host.Family,
                labels = new { zone = host.Zone },
                expectedMtu = host.Zone == "cloud" ? 1460 : (int?)null,
                intervalSeconds = 2,
                raiseSeconds = 10,
            });
        }

        await server.Api.PutAsync("meshes/sites", new { intervalSeconds = 2, raiseSeconds = 10 });

        foreach (var site in network.Sites)
        {
            await server.StartAgent(site.Agent, "--reflect", "--label", $"site={site.Name}", "--label", $"kind={site.Kind}")
                .WaitForLogAsync("Connected to");
        }
    }

    private static async Task PlayAsync(Episode[] episodes, CancellationToken end)
    {
        for (var index = 0; ; index = (index + 1) % episodes.Length)
        {
            await Task.Delay(Calm, end);
            using (episodes[index].Begin())
            {
                Say(episodes[index].Story);
                await Task.Delay(Trouble, end);
            }

            Say("Mended.");
        }
    }

    private static void Say(string text) => Console.WriteLine($"{TimeProvider.System.GetLocalNow():HH:mm:ss}  {text}");
}
