namespace PmtuFleet.Lab;

internal static class Privileges
{
    /// <summary>False in a user namespace that maps a single user.</summary>
    public static bool HasOtherUsers { get; } = Environment.IsPrivilegedProcess
        && File.ReadAllText("/proc/self/uid_map").Contains("4294967295", StringComparison.Ordinal);

    /// <summary>The command that takes rights away, and has the program killed if this process dies first.</summary>
    public static string[] Drop(Privilege privilege) => ["setpriv", "--pdeathsig=KILL", .. Options(privilege), "--"];

    private static string[] Options(Privilege privilege) => privilege switch
    {
        Privilege.Root => [],
        Privilege.NoRawSockets => ["--bounding-set=-net_raw", "--inh-caps=-net_raw"],
        _ when HasOtherUsers => ["--reuid=65534", "--regid=65534", "--clear-groups", "--inh-caps=-all"],
        _ => ["--bounding-set=-all", "--inh-caps=-all"],
    };
}
