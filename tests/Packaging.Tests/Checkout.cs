using System.Xml.Linq;

namespace PmtuFleet.Packaging.Tests;

/// <summary>The repository's files, and what the scripts have built from them.</summary>
internal static class Checkout
{
    public static string Version { get; } = XDocument.Load(At("Directory.Build.props")).Descendants("Version").Single().Value;

    public static string At(string path) => Path.Combine(Programs.RepositoryRoot, path);

    public static string Built(string path) => Path.Exists(At(path))
        ? At(path)
        : throw new FileNotFoundException($"{path} is missing. Run scripts/package.");
}
