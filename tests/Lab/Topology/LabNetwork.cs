namespace PmtuFleet.Lab;

/// <summary>
/// Linux hosts in network namespaces, with no link to the outside. The namespaces have no names: each lives as long as a
/// child process of ours, so labs cannot collide, and nothing is left behind even when this process is killed.
/// </summary>
public sealed class LabNetwork : IDisposable
{
    private readonly Stack<IDisposable> _owned = new();
    private readonly List<Node> _nodes = [];
    private readonly List<Link> _links = [];

    public LabNetwork()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new PlatformNotSupportedException("The lab needs Linux network namespaces.");
        }

        UserNamespace = Environment.IsPrivilegedProcess ? null : Own(new NamespaceHolder([], "--user", "--map-root-user"));
        Folder = Directory.CreateTempSubdirectory("pmtu-lab-").FullName;
        Commands.Run(["chmod", "1777", Folder]);
    }

    /// <summary>A scratch folder that every node sees, and every program's working directory. It goes with the lab.</summary>
    public string Folder { get; }

    public IReadOnlyList<Node> Nodes => _nodes;

    public IReadOnlyList<Link> Links => _links;

    /// <summary>Where an ordinary user is root. Null when this process is root already.</summary>
    internal NamespaceHolder? UserNamespace { get; }

    /// <summary>Adds a host that also forwards. Its name becomes the name of the interface that leads to it.</summary>
    public Node AddNode(string name)
    {
        if (name.Length is 0 or > 12 || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '-'))
        {
            throw new ArgumentException($"'{name}' is not 1 to 12 letters, digits and hyphens.", nameof(name));
        }

        if (_nodes.Any(node => node.Name == name))
        {
            throw new ArgumentException($"The lab already has a node '{name}'.", nameof(name));
        }

        _nodes.Add(new Node(this, name));
        return _nodes[^1];
    }

    /// <summary>Joins two nodes. Call <see cref="Route"/> after the last link.</summary>
    public Link Connect(Node near, Node far, int mtu = 1500)
    {
        _links.Add(new Link(_links.Count, near, far, mtu));
        return _links[^1];
    }

    /// <summary>Gives every node its addresses, and the shortest route to every link.</summary>
    public void Route() => _nodes.ForEach(Routing.Apply);

    public void Dispose()
    {
        lock (_owned)
        {
            while (_owned.TryPop(out var part))
            {
                part.Dispose();
            }
        }

        if (Directory.Exists(Folder))
        {
            Directory.Delete(Folder, recursive: true);
        }
    }

    internal T Own<T>(T part)
        where T : IDisposable
    {
        lock (_owned)
        {
            _owned.Push(part);
        }

        return part;
    }
}
