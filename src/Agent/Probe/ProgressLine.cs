namespace PmtuFleet.Agent.Probe;

/// <summary>One line on a terminal that says what is being tried, and is wiped at the end.</summary>
internal sealed class ProgressLine(TextWriter terminal) : IDisposable
{
    private const string Wipe = "\r\e[K";

    private int _count;

    public void Show(Discovery.Probe probe) => terminal.Write($"{Wipe}Probe {++_count}: " + probe switch
    {
        { Ttl: { } ttl } => $"{probe.Size} bytes to hop {ttl}",
        { ReplySize: { } size } => $"{size} bytes on the way back",
        _ => $"{probe.Size} bytes",
    });

    public void Dispose() => terminal.Write(_count > 0 ? Wipe : "");
}
