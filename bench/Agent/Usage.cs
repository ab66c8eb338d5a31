using System.Diagnostics;

namespace PmtuFleet.Bench.Agent;

/// <summary>What a process spent on some probes. That includes the kernel's time in carrying them through the lab.</summary>
internal readonly record struct Usage(TimeSpan Cpu, TimeSpan Elapsed, long Probes)
{
    public double PercentOfCore => 100 * (Cpu / Elapsed);

    public double MicrosecondsPerProbe => Cpu.TotalMicroseconds / Probes;

    public static async Task<Usage> OfAsync(LabProcess program, PacketCounter probes, Func<Task> during)
    {
        var (sent, cpu, clock) = (probes.Packets, CpuOf(program), Stopwatch.StartNew());
        await during();
        return new Usage(CpuOf(program) - cpu, clock.Elapsed, probes.Packets - sent);
    }

    private static TimeSpan CpuOf(LabProcess program)
    {
        using var process = Process.GetProcessById(program.Id);
        return process.TotalProcessorTime;
    }
}
