namespace PmtuFleet.Server.Alerts.Engine;

/// <summary>What the writes of one transaction leave for <see cref="AlertEngine"/> to settle before it commits.</summary>
internal sealed class AlertWork
{
    /// <summary>In the order in which they happened.</summary>
    public List<Observation> Observations { get; } = [];

    /// <summary>Targets whose settings changed. Their paths are judged again.</summary>
    public HashSet<long> EditedTargets { get; } = [];

    public List<Answer> Answers { get; } = [];

    /// <summary>Set after a change of rules or silences: every alert that has not ended is judged again.</summary>
    public bool ReviewAlerts { get; set; }

    /// <summary>Set after a change of webhooks: each is told of the open incidents that it does not know.</summary>
    public bool ReviewIncidents { get; set; }

    /// <summary>Set to look at the alerts and incidents whose time has come.</summary>
    public bool Sweep { get; set; }

    public bool IsEmpty =>
        Observations.Count + EditedTargets.Count + Answers.Count == 0 && !(ReviewAlerts || ReviewIncidents || Sweep);
}
