namespace PmtuFleet.Contracts.Views;

/// <summary>The stretch of time that a view covers. It must end after it starts.</summary>
public sealed record TimeWindow(DateTimeOffset From, DateTimeOffset To);
