namespace PmtuFleet.Contracts.Api;

/// <summary>Tells live pages when to read again. It carries no data, so a slow reader never builds a backlog.</summary>
public interface IChangeFeed
{
    /// <summary>Completes at the next commit. Take it before reading, so that a change during the read is not missed.</summary>
    Task NextChange { get; }
}
