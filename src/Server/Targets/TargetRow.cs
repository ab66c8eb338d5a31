using System.Net;
using System.Net.Sockets;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;
using PmtuFleet.Contracts.Targets;

namespace PmtuFleet.Server.Targets;

internal sealed class TargetRow
{
    public long Id { get; set; }

    public required string Name { get; set; }

    /// <summary>Validated, with every default filled in. Change it with <see cref="Update"/>.</summary>
    public required TargetSpec Spec { get; set; }

    /// <summary>A copy of the setting, for queries.</summary>
    public bool Paused { get; set; }

    /// <summary>A copy of the setting, for queries.</summary>
    public int? ExpectedMtu { get; set; }

    /// <summary>Rises with each edit that can change the result on an unchanged network.</summary>
    public int Revision { get; set; }

    public DateTimeOffset? DeletedAt { get; set; }

    public void Update(TargetSpec spec)
    {
        Revision += Method(spec) == Method(Spec) ? 0 : 1;
        (Spec, Paused, ExpectedMtu) = (spec, spec.Paused, spec.ExpectedMtu);
    }

    public bool Selects(IReadOnlyDictionary<string, string> agentLabels) =>
        DeletedAt is null && Spec.Agents.All(wanted => agentLabels.GetValueOrDefault(wanted.Key) == wanted.Value);

    public bool Covers(IpFamily family) => IPAddress.TryParse(Spec.Source ?? Spec.Host, out var address)
        ? (address.AddressFamily == AddressFamily.InterNetwork) == (family == IpFamily.Ipv4)
        : Spec.Family != (family == IpFamily.Ipv4 ? FamilyChoice.Ipv6 : FamilyChoice.Ipv4);

    public Target ToTarget() => new(Id, Spec);

    public Assignment ToAssignment() =>
        new(Id, Name, Spec.Host, Spec.Protocol, Spec.Family, Spec.Strategy, Spec.IntervalSeconds, Spec.RaiseSeconds ?? 0)
        {
            Port = Spec.Port,
            Paused = Spec.Paused,
            PinnedMtu = Spec.PinnedMtu,
            Plateaus = Spec.Plateaus,
            VerifyLoss = Spec.VerifyLoss,
            Source = Spec.Source,
            Interface = Spec.Interface,
            Dscp = Spec.Dscp,
            Flows = Spec.Flows,
        };

    private static (string, string, int?, string, int?, string, string?, string?, int, int?) Method(TargetSpec spec) => (
        spec.Host, spec.Protocol, spec.Port, spec.Strategy, spec.PinnedMtu, string.Join(',', spec.Plateaus ?? []),
        spec.Source, spec.Interface, spec.Dscp, spec.Flows);
}
