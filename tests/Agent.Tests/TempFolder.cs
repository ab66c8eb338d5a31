namespace PmtuFleet.Agent.Tests;

internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("pmtu-test-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
