namespace PmtuFleet.Packaging.Tests;

/// <summary>
/// A lab whose first host has the packages installed where the manual puts them, and can see neither the checkout nor .NET.
/// Beyond its second router lies a black hole of 1400 bytes.
/// </summary>
public sealed class Installation : IDisposable
{
    public const string Server = "/opt/pmtu-server/pmtu-server";
    public const string Agent = "/usr/local/bin/pmtu-agent";

    /// <summary>The files of the <c>.deb</c>, unpacked as if this were the root.</summary>
    public const string Deb = "/opt/deb";

    public Installation()
    {
        Lab.FilterPtbs();
        Host.AllowPingSockets();
        Host.Shell($"""
            cp '{Checkout.Built("artifacts/packages")}'/* .
            for hidden in "$DOTNET_ROOT" '{Programs.RepositoryRoot}' /opt /usr/local/bin; do
                mount -n -t tmpfs -o mode=755 tmpfs "$hidden"
            done
            umask 022
            sha256sum --check SHA256SUMS
            platform=linux-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')
            mkdir /opt/pmtu-server /opt/pmtu-agent
            tar -xzf pmtu-server-{Checkout.Version}-$platform.tar.gz -C /opt/pmtu-server --strip-components=1
            tar -xzf pmtu-agent-{Checkout.Version}-$platform.tar.gz -C /opt/pmtu-agent --strip-components=1
            install /opt/pmtu-agent/pmtu-agent {Agent}
            dpkg-deb --extract pmtu-agent_*.deb {Deb}
            """);
    }

    public LabPath Lab { get; } = new(1500, 1500, 1400, 1500);

    public Node Host => Lab.Agent;

    public void Dispose() => Lab.Dispose();
}
