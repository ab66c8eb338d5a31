using PmtuFleet.Contracts.Access;

namespace PmtuFleet.Contracts.Configuration;

/// <summary>The configuration file that the server follows.</summary>
public interface IConfigFile
{
    /// <summary>Null when the server was started without one.</summary>
    [Reads]
    Task<ConfigFileStatus?> ReadStatusAsync();
}
