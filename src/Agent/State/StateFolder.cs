using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Contracts.Hub;

namespace PmtuFleet.Agent.State;

/// <summary>The folder that holds all that an agent remembers, locked for as long as this object lives.</summary>
internal sealed class StateFolder : IDisposable
{
    private const int WouldBlock = 11;

    private readonly FileStream _lock;

    public StateFolder(string path)
    {
        Root = Path.GetFullPath(path);
        try
        {
            DurableFile.CreateFolder(Root);

            // FileShare.None is flock(2), which the kernel releases however the process ends.
            _lock = DurableFile.Open(Path.Combine(Root, "lock"), FileMode.OpenOrCreate, FileShare.None);
        }
        catch (IOException failure) when (failure.HResult == WouldBlock)
        {
            throw new CommandException($"Another agent is using {Root}. Give each agent its own --state-dir.", failure);
        }
        catch (Exception failure) when (DurableFile.IsDiskFailure(failure))
        {
            throw new CommandException($"Cannot use {Root} as the state folder: {failure.Message} Set --state-dir.", failure);
        }
    }

    public string Root { get; }

    public string Spool => Path.Combine(Root, "spool");

    public StateFile<Identity> Identity => new(Path.Combine(Root, "identity.json"), StateJson.Default.VersionedIdentity);

    public StateFile<Assignment[]> Assignments =>
        new(Path.Combine(Root, "assignments.json"), StateJson.Default.VersionedAssignmentArray);

    public StateFile<KnownSize[]> Sizes => new(Path.Combine(Root, "sizes.json"), StateJson.Default.VersionedKnownSizeArray);

    /// <summary>Removes all that is filed under a server's target ids, and keeps the identity.</summary>
    public void ForgetTargets()
    {
        Assignments.Delete();
        Sizes.Delete();
        if (Directory.Exists(Spool))
        {
            Directory.Delete(Spool, recursive: true);
        }
    }

    public void Dispose() => _lock.Dispose();
}
