using System.Reflection;

namespace PmtuFleet.Lab;

/// <summary>
/// The programs under test: published ones where <c>LAB_AGENT</c> and <c>LAB_SERVER</c> name them, as <c>scripts/test</c>
/// does, and otherwise the ordinary build, so that <c>dotnet test</c> never runs a stale binary.
/// </summary>
public static class Programs
{
    private static readonly Assembly Lab = typeof(Programs).Assembly;

    public static string RepositoryRoot { get; } =
        Lab.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == nameof(RepositoryRoot)).Value!;

    public static string Agent => Find("LAB_AGENT", "Agent", "pmtu-agent");

    public static string Server => Find("LAB_SERVER", "Server", "pmtu-server");

    private static string Find(string variable, string project, string name)
    {
        var configuration = Lab.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        var path = Environment.GetEnvironmentVariable(variable) is { Length: > 0 } given
            ? Path.GetFullPath(given)
            : Path.Combine(RepositoryRoot, "src", project, "bin", configuration, "net10.0", name);
        return File.Exists(path)
            ? path
            : throw new FileNotFoundException($"{path} is missing. Run: dotnet build src/{project} -c {configuration}");
    }
}
