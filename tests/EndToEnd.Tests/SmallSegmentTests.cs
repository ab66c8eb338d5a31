using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.EndToEnd.Tests;

public sealed class SmallSegmentTests
{
    private const int Targets = 30;

    [Theory]
    [InlineData(IpFamily.Ipv4, false, 576)]
    [InlineData(IpFamily.Ipv6, true, 596)]
    public async Task The_uplink_works_both_ways_through_a_1000_byte_black_hole(IpFamily family, bool tls, int largest)
    {
        using var fleet = await Fleet.StartAsync();
        fleet.Narrow.SilentLimit(1000);
        var (near, far) = (fleet.Lab.Router(2), fleet.Lab.Router(3));
        var fullUp = far.Count($"iifname {fleet.Narrow.Far.Interface} meta l4proto tcp meta length {largest}");
        var fullDown = near.Count($"iifname {fleet.Narrow.Near.Interface} meta l4proto tcp meta length {largest}");
        PacketCounter[] larger =
            [.. new[] { near, far }.Select(router => router.Count($"meta l4proto tcp meta length > {largest}"))];
        for (var index = 0; index < Targets; index++)
        {
            await fleet.Api.PutAsync($"targets/t{index}", new { host = fleet.Lab.Target.Address() });
        }

        var options = new StartOptions();
        var url = tls ? await TerminateTlsAsync(fleet.Server, family, options) : fleet.Server.Url(family);
        fleet.Lab.Agent.Start(
            options, Programs.Agent,
            "run", "--server", url, "--allow-http", "--token", fleet.Server.JoinToken, "--state-dir", "s");

        await Wait.UntilAsync(
            async () => (await fleet.Api.ListAsync("paths")).Count(path => (int?)path["pathMtu"] == 1000) == Targets,
            () => "every path to read 1000");
        Assert.True(fullUp.Packets > 0 && fullDown.Packets > 0, "Both directions should have had a full segment to send.");
        Assert.All(larger, counter => Assert.Equal(0, counter.Packets));
    }

    /// <summary>Puts TLS, which the agent trusts, before the server. Its handshake is far larger than the black hole.</summary>
    private static async Task<string> TerminateTlsAsync(LabServer server, IpFamily family, StartOptions agent)
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=server", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Parse(server.Node.Address(family)));
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var file = agent.Environment["SSL_CERT_FILE"] = server.DataFolder + ".pem";
        await File.WriteAllLinesAsync(file, [certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem()]);

        var plain = new Uri(server.Url(family));
        await server.Node
            .Start("socat", "-d", "-d", $"OPENSSL-LISTEN:443,pf=ip6,fork,verify=0,cert={file}", $"TCP:{plain.Authority}")
            .WaitForLogAsync("listening on");
        return $"https://{plain.Host}";
    }
}
