using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.State;
using PmtuFleet.Agent.Uplink;
using PmtuFleet.Probing.Reflecting;

namespace PmtuFleet.Agent.Run;

/// <summary>An agent, from taking its state folder until it is told to stop.</summary>
internal static class AgentLifetime
{
    public static async Task RunAsync(RunOptions options, TimeProvider time, ILogger logger, CancellationToken stop)
    {
        using var folder = new StateFolder(options.StateFolder);
        try
        {
            await RunAsync(folder, options, time, logger, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            logger.Stopped();
        }
        catch (Exception failure) when (DurableFile.IsDiskFailure(failure))
        {
            throw new CommandException($"Cannot use the state folder {folder.Root}: {failure.Message}", failure);
        }
    }

    private static async Task RunAsync(
        StateFolder folder, RunOptions options, TimeProvider time, ILogger logger, CancellationToken stop)
    {
        var identity = Identity.Establish(folder.Identity, options.Name);
        if (identity.Standing == Standing.New && options.Token is null)
        {
            throw new CommandException("This agent has not joined a server yet. Give it a join token with --token.");
        }

        logger.Started(identity.Name, folder.Root);
        await using var reflector = options.Reflector is { } reflecting ? new Reflector(reflecting, time) : null;
        var hello = Monitoring.Introduce(options.Labels, logger) with
        {
            ReflectorPort = options.Reflector?.Port,
            AdvertisedHost = options.AdvertisedHost,
        };
        using var http = SmallSegments.CreateClient(options.Server);
        var uplink = new ServerUplink(http, folder.Identity, identity, options.Token, time, logger);
        while (true)
        {
            await using (var monitoring = new Monitoring(folder, options, time, logger))
            {
                var (spool, link) = (monitoring.Spool, monitoring.Link(hello));
                await monitoring.RunBesideAsync(
                    cancel => uplink.RunUntilJoinAsync(spool, link, cancel),
                    reflector?.Completion,
                    stop);
                if (spool.Depth is > 0 and var orphaned)
                {
                    logger.EventsOrphaned(orphaned);
                }
            }

            // A server that had to be joined may have a new database, in which the same ids name other targets.
            folder.ForgetTargets();
            uplink.ConfirmJoin();
        }
    }
}
