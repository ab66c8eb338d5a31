using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace PmtuFleet.Lab.Tests;

public sealed class NodeTests
{
    private const long CapNetRaw = 1 << 13;

    [Fact]
    public void A_node_has_no_route_out_of_the_lab()
    {
        using var lab = new LabPath();

        Assert.All(lab.Network.Nodes, node => Assert.Empty(node.Shell("ip -4 route show default; ip -6 route show default")));
    }

    [Fact]
    public async Task Each_node_has_its_own_hosts_file()
    {
        using var lab = new LabPath(1500);
        lab.Agent.SetHosts(("db.example.test", lab.Target.Address()));

        Assert.StartsWith(lab.Target.Address(), lab.Agent.Shell("getent hosts db.example.test"));
        Assert.Equal(2, (await lab.Target.RunAsync("getent", "hosts", "db.example.test")).ExitCode);
    }

    [Theory]
    [InlineData(Privilege.Root, true)]
    [InlineData(Privilege.NoRawSockets, false)]
    [InlineData(Privilege.Unprivileged, false)]
    public async Task Only_root_keeps_the_right_to_raw_sockets(Privilege privilege, bool expected)
    {
        using var lab = new LabPath(1500);
        lab.Agent.AllowPingSockets();

        var status = await lab.Agent.RunAsync(new StartOptions(privilege), "grep", "CapEff", "/proc/self/status");

        var capabilities = long.Parse(status.Output["CapEff:".Length..], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        Assert.Equal(expected, (capabilities & CapNetRaw) != 0);
    }

    [Fact]
    public void Disposing_ends_the_programs_and_removes_the_folder()
    {
        var lab = new LabPath(1500);
        var program = lab.Agent.Start("sleep", "60");

        lab.Dispose();

        Assert.False(Directory.Exists($"/proc/{program.Id}"));
        Assert.False(Directory.Exists(lab.Network.Folder));
    }

    [Fact]
    public async Task A_port_can_be_forwarded_into_a_node_and_out_again()
    {
        var cancel = TestContext.Current.CancellationToken;
        using var lab = new LabPath(1500);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;
        await lab.Target.ImportAsync(port);

        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, await lab.Target.PublishAsync(port), cancel);
        await client.GetStream().WriteAsync("hello\n"u8.ToArray(), cancel);

        using var accepted = await listener.AcceptTcpClientAsync(cancel).AsTask().WaitAsync(Wait.Patience, cancel);
        Assert.Equal("hello", await new StreamReader(accepted.GetStream()).ReadLineAsync(cancel));
    }
}
