using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Lab;

/// <summary>One host of a lab: its own network stack, firewall and hosts file.</summary>
public sealed class Node
{
    private readonly NamespaceHolder _namespaces;
    private readonly List<LinkEnd> _ends = [];
    private readonly string _hostsFile;

    internal Node(LabNetwork network, string name)
    {
        (Network, Name) = (network, name);
        _namespaces = network.Own(new NamespaceHolder(network.UserNamespace?.Enter("--user") ?? [], "--net", "--mount"));
        _hostsFile = Path.Combine(network.Folder, name + ".hosts");
        SetHosts();

        // Names come from the hosts file alone, so no query is sent and an unknown name fails at once.
        Shell($"""
            echo 'hosts: files' > {name}.nsswitch
            mount -n --bind {name}.nsswitch /etc/nsswitch.conf
            mount -n --bind {name}.hosts /etc/hosts
            ip link set lo up
            echo 1 > /proc/sys/net/ipv4/ip_forward
            echo 1 > /proc/sys/net/ipv6/conf/all/forwarding
            echo 0 > /proc/sys/net/ipv6/conf/default/accept_dad
            nft '{Firewall.EmptyTable}'
            """);
    }

    public string Name { get; }

    public IReadOnlyList<LinkEnd> Ends => _ends;

    internal LabNetwork Network { get; }

    internal int ProcessId => _namespaces.ProcessId;

    /// <summary>The address on the node's first link. For a router of a <see cref="LabPath"/>, it faces the agent.</summary>
    public string Address(IpFamily family = IpFamily.Ipv4) => _ends[0].Address(family);

    /// <summary>Replaces the names that this node can resolve. Running programs see the change.</summary>
    public void SetHosts(params (string Name, string Address)[] hosts)
    {
        // The mount pins the inode, so no rename; and truncating first would let a reader see an empty file.
        using var file = new FileStream(_hostsFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        var text = "127.0.0.1 localhost\n::1 localhost\n" + string.Concat(hosts.Select(host => $"{host.Address} {host.Name}\n"));
        file.Write(System.Text.Encoding.UTF8.GetBytes(text.PadRight((int)file.Length, '\n')));
    }

    public void Sysctl(string key, string value) => Shell($"echo '{value}' > /proc/sys/{key.Replace('.', '/')}");

    /// <summary>Lets programs without CAP_NET_RAW open ping sockets. A new node does not.</summary>
    public void AllowPingSockets() => Sysctl("net.ipv4.ping_group_range", Privileges.HasOtherUsers ? "0 2147483647" : "0 0");

    /// <summary>Mounts a small disk that is easy to fill. Returns its path, which holds outside the node too.</summary>
    public string MountDisk(int kibibytes)
    {
        var folder = Path.Combine(Network.Folder, Path.GetRandomFileName());
        Shell($"mkdir {folder}; mount -n -t tmpfs -o size={kibibytes}k tmpfs {folder}");
        return $"/proc/{ProcessId}/root{folder}";
    }

    /// <summary>Runs a short script as the node's root and returns what it printed. Throws if a command fails.</summary>
    public string Shell(string script) => Commands.Run([.. Enter(), "sh", "-ec", script]);

    /// <summary>Starts a program that ends with the lab at the latest.</summary>
    public LabProcess Start(string program, params string[] arguments) => Start(new StartOptions(), program, arguments);

    /// <inheritdoc cref="Start(string, string[])"/>
    public LabProcess Start(StartOptions options, string program, params string[] arguments) => Network.Own(new LabProcess(
        $"{Path.GetFileName(program)} on {Name}",
        [.. Enter(), .. Privileges.Drop(options.Privilege), program, .. arguments],
        options.Environment));

    /// <summary>Runs a program to its end.</summary>
    public Task<ProcessResult> RunAsync(string program, params string[] arguments) =>
        Start(program, arguments).WaitForExitAsync();

    /// <inheritdoc cref="RunAsync(string, string[])"/>
    public Task<ProcessResult> RunAsync(StartOptions options, string program, params string[] arguments) =>
        Start(options, program, arguments).WaitForExitAsync();

    internal void Attach(LinkEnd end) => _ends.Add(end);

    private string[] Enter() =>
    [
        .. Network.UserNamespace is null
            ? _namespaces.Enter("--net", "--mount")
            : _namespaces.Enter("--user", "--net", "--mount"),
        "env", "--chdir", Network.Folder,
    ];
}
