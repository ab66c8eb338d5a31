using System.Text.Json.Nodes;

namespace PmtuFleet.Lab;

/// <summary>A live count, from <see cref="Firewall.Count"/>.</summary>
public sealed class PacketCounter
{
    private readonly Node _node;
    private readonly string _name;

    internal PacketCounter(Node node, string name) => (_node, _name) = (node, name);

    public long Packets => Read("packets");

    public long Bytes => Read("bytes");

    private long Read(string field) =>
        (long)JsonNode.Parse(_node.Shell($"nft --json list counter inet lab {_name}"))!["nftables"]![1]!["counter"]![field]!;
}
