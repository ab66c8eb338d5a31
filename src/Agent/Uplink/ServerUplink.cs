using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Spool;
using PmtuFleet.Agent.State;

namespace PmtuFleet.Agent.Uplink;

/// <summary>Keeps the agent connected to its server, for ever, and joins when it has to.</summary>
internal sealed class ServerUplink(
    HttpClient http, StateFile<Identity> identityFile, Identity identity, string? token, TimeProvider time, ILogger logger)
{
    private Identity _identity = identity;
    private int _failures;
    private string? _lastReason;

    /// <summary>Returns only after a join, for the caller to clear its state and call <see cref="ConfirmJoin"/>.</summary>
    /// <exception cref="CommandException">The first join was refused.</exception>
    public async Task RunUntilJoinAsync(EventSpool spool, MonitorLink monitor, CancellationToken cancel)
    {
        while (true)
        {
            try
            {
                if (_identity.Standing != Standing.Joined && token is not null)
                {
                    await JoinAsync(token, cancel);
                    return;
                }

                await ServeAsync(spool, monitor, cancel);
            }
            catch (Exception failure) when (failure is not CommandException)
            {
                cancel.ThrowIfCancellationRequested();
                Report(failure);
            }

            await Task.Delay(Backoff.After(_failures++, Random.Shared), time, cancel);
        }
    }

    public void ConfirmJoin()
    {
        Stand(Standing.Joined);
        logger.Joined(_identity.Name);
    }

    private async Task JoinAsync(string joinToken, CancellationToken cancel)
    {
        try
        {
            await Deadline.RunAsync(limit => JoinClient.JoinAsync(http, _identity, joinToken, limit), time, cancel);
        }
        catch (RefusedException refusal) when (_identity.Standing == Standing.New)
        {
            throw new CommandException(Printable.Of(refusal.Message), refusal);
        }
        catch (RefusedException)
        {
            // The server may yet come back with the database that knows us, so the credential gets its turn again.
            Stand(Standing.Joined);
            throw;
        }
    }

    private async Task ServeAsync(EventSpool spool, MonitorLink monitor, CancellationToken cancel)
    {
        await using var session = new HubSession(HubConnector.Create(http, _identity.Credential), spool, monitor, time);
        try
        {
            await session.StartAsync(cancel);
            logger.Connected(http.BaseAddress!, _identity.Name);
            _lastReason = null;
            await session.RunAsync(cancel);
        }
        catch (RefusedException refusal)
        {
            if (token is null)
            {
                throw new RefusedException($"{refusal.Message} Start the agent with --token to join again.");
            }

            Stand(Standing.Rejoining);
            throw;
        }
        finally
        {
            _failures = session.WasHealthy ? 0 : _failures;
        }
    }

    private void Stand(Standing standing)
    {
        var changed = _identity with { Standing = standing };
        identityFile.Save(changed);
        _identity = changed;
    }

    // An outage of hours is one line, not thousands.
    private void Report(Exception failure)
    {
        var reason = Printable.Of(failure);
        if (reason != _lastReason)
        {
            logger.Disconnected(failure is RefusedException ? LogLevel.Error : LogLevel.Warning, http.BaseAddress!, reason);
        }

        _lastReason = reason;
    }
}
