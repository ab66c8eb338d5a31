namespace PmtuFleet.Server.Hosting;

internal enum LogFormat
{
    Plain,

    /// <summary>One object a line.</summary>
    Json,
}
