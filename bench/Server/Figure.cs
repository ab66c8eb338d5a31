namespace PmtuFleet.Bench.Server;

internal sealed record Figure(string Name, string Value);
