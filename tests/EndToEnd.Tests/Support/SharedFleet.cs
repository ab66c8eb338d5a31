namespace PmtuFleet.EndToEnd.Tests;

[CollectionDefinition(nameof(SharedFleet))]
public sealed class SharedFleetTests : ICollectionFixture<SharedFleet>;

/// <summary>One server for several tests, which run in turn and each bring their own agent.</summary>
public sealed class SharedFleet : IAsyncLifetime
{
    internal Fleet Fleet { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Fleet = await Fleet.StartAsync();

    public ValueTask DisposeAsync()
    {
        Fleet.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>Starts an agent on a clear path, and waits until the server has its results.</summary>
    internal async Task<WatchedAgent> StartAgentAsync(
        string name, int targets = 1, string? folder = null, string[]? variables = null)
    {
        Fleet.Narrow.SetMtu(1500);
        var agent = new WatchedAgent(Fleet, name, folder);
        await agent.AddTargetsAsync(targets);
        agent.Restart(variables ?? []);
        await agent.UntilStoredAsync(1500);
        return agent;
    }

    /// <summary>Parts the agents from the server, and leaves their probes alone.</summary>
    internal Fault Partition() => Fleet.Lab.Router(1).Rule(Chain.Forward, "meta l4proto tcp reject with tcp reset");
}
