using PmtuFleet.Contracts.Alerts;
using PmtuFleet.Dashboard.Forms;

namespace PmtuFleet.Dashboard.Settings;

/// <summary>The alerts that a rule, a silence or a maintenance window is about, as typed.</summary>
public sealed class ScopeDraft(AlertScope before)
{
    public HashSet<AlertKind> Kinds { get; } = [.. before.Kinds];

    public string? Target { get; set; } = before.Target;

    public string? Agent { get; set; } = before.Agent;

    public string? Labels { get; set; } = Submission.Lines(before.Labels);

    public string? Agents { get; set; } = Submission.Lines(before.Agents);

    public T ReadInto<T>(T spec, Submission submission)
        where T : AlertScope => (T)((AlertScope)spec with
        {
            Kinds = [.. Kinds.Order()],
            Target = Submission.Text(Target),
            Agent = Submission.Text(Agent),
            Labels = submission.Labels("labels", Labels, before.Labels),
            Agents = submission.Labels("agents", Agents, before.Agents),
        });
}
