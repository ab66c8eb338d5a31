using PmtuFleet.Discovery.Rounds;

namespace PmtuFleet.Discovery.Surveys;

/// <summary>What lasts from one survey of a path to the next.</summary>
internal sealed class PathContext(PathOptions options)
{
    public PathOptions Options { get; } = options;

    public Prober Prober { get; } = new(options.Protocol);

    public Queue<Report> Reports { get; } = new();

    public EngineState State { get; private set; }

    public PeerTraits Peer { get; set; } = PeerTraits.None;

    public int InterfaceMtu { get; set; }

    /// <summary>The last size that was settled, through any outage since.</summary>
    public int? SettledMtu { get; set; } = options.KnownMtu;

    /// <summary>The last search on each direction's narrowest flow. Null while the path has no result to watch.</summary>
    public Limit? Forward { get; set; }

    public Limit? Reverse { get; set; }

    /// <summary>Flows that drew no answer while others did. Confirmations pass them over.</summary>
    public HashSet<int> DeadFlows => field ??= [];

    /// <summary>The largest size that may be tried.</summary>
    public int Top =>
        Align(Math.Clamp(Math.Min(InterfaceMtu, Options.PinnedMtu ?? int.MaxValue), Floor, Options.Ip.LargestPacket));

    /// <summary>The size of a control probe.</summary>
    public int Floor => Options.Protocol.ControlSize;

    public int Base => Math.Clamp(Options.Strategy.BaseSize(Options.Ip), Floor, Top);

    /// <summary>Rounds down to a size that the protocol can send.</summary>
    public int Align(int size) => size - (size % Options.Protocol.SizeStep);

    public void Enter(EngineState state)
    {
        if (state != State)
        {
            State = state;
            Reports.Enqueue(new Report(state));
        }
    }
}
