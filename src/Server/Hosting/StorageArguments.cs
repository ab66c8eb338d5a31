using System.CommandLine;

namespace PmtuFleet.Server.Hosting;

/// <summary>The options that say where the data is. The server and each of its subcommands take them.</summary>
internal sealed class StorageArguments
{
    private readonly Option<string> _directory = Arguments.TextOption(
        "--data-dir", "DIR", $"Where to keep the database and keys. [default: {DataDirectory.Default}]");

    public void AddTo(Command root)
    {
        foreach (var option in (Option[])[_directory])
        {
            option.Recursive = true;
            root.Add(option);
        }
    }

    /// <summary>Options with only the storage filled in.</summary>
    public ServerOptions Read(Arguments given) => new() { DataDirectory = OptionValues.Directory(given.Text(_directory)) };
}
