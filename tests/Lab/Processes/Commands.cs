using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PmtuFleet.Lab;

/// <summary>Starts every child process of the lab.</summary>
internal static class Commands
{
    private static readonly BlockingCollection<Task> Launches = StartLauncher();

    /// <summary>Runs a short command to its end and returns its output.</summary>
    public static string Run(string[] command)
    {
        using var process = Start(["sh", "-c", "exec \"$@\" 2>&1", "sh", .. command]);
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"Exit code {process.ExitCode} from: {string.Join(' ', command)}\n{output}");
    }

    public static Process Start(string[] command, IReadOnlyDictionary<string, string>? environment = null)
    {
        // In a session of its own, a child does not see the terminal's Ctrl-C, so the lab comes down in order.
        var start = new ProcessStartInfo("setsid", command)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(WouldLeakIn).ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment["PATH"] += ":/usr/sbin:/sbin";
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        var launch = new Task<Process>(() => Process.Start(start)!);
        Launches.Add(launch);
        return launch.GetAwaiter().GetResult();
    }

    private static bool WouldLeakIn(string variable) =>
        variable.StartsWith("PMTU_", StringComparison.Ordinal) || variable.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase);

    // The kernel's parent-death signal follows the thread that forked, and pool threads come and go.
    private static BlockingCollection<Task> StartLauncher()
    {
        var launches = new BlockingCollection<Task>();
        void Serve()
        {
            foreach (var launch in launches.GetConsumingEnumerable())
            {
                launch.RunSynchronously(TaskScheduler.Default);
            }
        }

        new Thread(Serve) { IsBackground = true, Name = "Lab launcher" }.Start();
        return launches;
    }
}
