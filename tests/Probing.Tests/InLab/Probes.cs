using System.Text.Json;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Probing.Tests.InLab;

internal static class Probes
{
    /// <summary>Runs the real <c>pmtu-agent probe</c> on the lab's agent, against its target.</summary>
    public static Task<Measurement> ProbeAsync(
        this LabPath lab,
        string options = "",
        IpFamily family = IpFamily.Ipv4,
        Privilege privilege = default
    ) => lab.Agent.ProbeAsync($"{lab.Target.Address(family)} {options}", privilege);

    public static async Task<Measurement> ProbeAsync(this Node node, string arguments, Privilege privilege = default)
    {
        var run = await node.RunProbeAsync(arguments + " --json", privilege);
        Assert.Equal("", run.Error);
        return JsonSerializer.Deserialize(run.Output, HubJson.Default.Measurement);
    }

    public static Task<ProcessResult> RunProbeAsync(this Node node, string arguments, Privilege privilege = default) =>
        node.RunAsync(
            new StartOptions(privilege),
            Programs.Agent,
            ["probe", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    public static async Task<LabProcess> ReflectAsync(this Node node, params string[] options)
    {
        var reflector = node.Start(Programs.Agent, ["reflect", .. options]);
        await reflector.WaitForLogAsync("Reflecting");
        return reflector;
    }

    public static Task ListeningAsync(this Node node, int port) =>
        Wait.UntilAsync(() => node.Shell($"ss -Hlntu sport = :{port}").Length > 0, () => $"a listener on port {port}");

    /// <summary>A hop can only be as exact as the routers' rate limit lets it be, and several probes share a lab.</summary>
    public static LabPath WithoutIcmpLimits(this LabPath lab)
    {
        foreach (var node in lab.Network.Nodes)
        {
            node.Shell("echo 0 > /proc/sys/net/ipv4/icmp_ratemask; echo > /proc/sys/net/ipv6/icmp/ratemask");
        }

        return lab;
    }

    public static (int?, Verdict, int?) Summary(this Measurement result) =>
        (result.PathMtu, result.Verdict, result.Bottleneck?.Hop);

    public static string[] Codes(this Measurement result) => [.. result.Findings.Select(finding => finding.Code)];
}
