using PmtuFleet.Contracts;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Targets;
using PmtuFleet.Dashboard.Forms;

namespace PmtuFleet.Dashboard.Targets;

/// <summary>The settings that a target and a mesh share, as typed.</summary>
public sealed class ProbeDraft(PathSettings before)
{
    public string? Agents { get; set; } = Submission.Lines(before.Agents);

    public string? Labels { get; set; } = Submission.Lines(before.Labels);

    public string Family { get; set; } = EnumNames.Spell(before.Family);

    public string? IntervalSeconds { get; set; } = $"{before.IntervalSeconds}";

    public string? RaiseSeconds { get; set; } = $"{before.RaiseSeconds}";

    public string? ExpectedMtu { get; set; } = $"{before.ExpectedMtu}";

    public string Strategy { get; set; } = before.Strategy;

    public string? Interface { get; set; } = before.Interface;

    public string? Dscp { get; set; } = $"{before.Dscp}";

    public string? Flows { get; set; } = $"{before.Flows}";

    public bool Paused { get; set; } = before.Paused;

    public T ReadInto<T>(T spec, Submission submission)
        where T : PathSettings => (T)((PathSettings)spec with
        {
            Agents = submission.Labels("agents", Agents, before.Agents),
            Labels = submission.Labels("labels", Labels, before.Labels),
            Family = EnumNames.Find<FamilyChoice>(Family) ?? before.Family,
            IntervalSeconds = submission.Number("intervalSeconds", IntervalSeconds) ?? PathSettings.DefaultIntervalSeconds,
            RaiseSeconds = submission.Number("raiseSeconds", RaiseSeconds),
            ExpectedMtu = submission.Number("expectedMtu", ExpectedMtu),
            Strategy = Strategy,
            Interface = Submission.Text(Interface),
            Dscp = submission.Number("dscp", Dscp) ?? 0,
            Flows = submission.Number("flows", Flows),
            Paused = Paused,
        });
}
