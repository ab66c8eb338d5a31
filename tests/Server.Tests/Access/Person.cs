using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Access;

/// <summary>Someone with cookies and no browser. Each has their own loopback address, and so their own sign-in limit.</summary>
internal sealed class Person : IDisposable
{
    public const string Password = "correct horse battery";

    private static int _count;

    public Person(RunningServer server) => Http = new(new SocketsHttpHandler { UseProxy = false, ConnectCallback = ConnectAsync })
    {
        BaseAddress = new Uri(server.Url),
    };

    public HttpClient Http { get; }

    public IPAddress Address { get; } = new([127, 0, 1, (byte)Interlocked.Increment(ref _count)]);

    public async Task<bool> IsSignedInAsync(string origin = "")
    {
        using var response = await Http.GetAsync($"{origin}/download/config", Eventually.Cancellation);
        return response.RequestMessage.RequestUri.AbsolutePath != "/login";
    }

    /// <summary>Returns what the page says is wrong, or else null.</summary>
    public async Task<string> SignInAsync(string username, string password = Password)
    {
        var page = await Http.GetStringAsync("/login?returnUrl=/healthz", Eventually.Cancellation);
        using var form = new FormUrlEncodedContent(new Dictionary<string, string>
        {
            ["_handler"] = "login",
            ["__RequestVerificationToken"] = Regex.Match(page, "Token\" value=\"([^\"]+)").Groups[1].Value,
            ["username"] = username,
            ["password"] = password,
        });
        return await AlertAsync(Http.PostAsync("/login?returnUrl=/healthz", form, Eventually.Cancellation));
    }

    public Task<string> SignInWithProviderAsync() =>
        AlertAsync(Http.GetAsync("/login/oidc?returnUrl=/healthz", Eventually.Cancellation));

    public void Dispose() => Http.Dispose();

    private static async Task<string> AlertAsync(Task<HttpResponseMessage> sending)
    {
        var (status, page) = await sending.ReadAsync();
        Assert.Equal(HttpStatusCode.OK, status);
        return page == "Healthy" ? null : WebUtility.HtmlDecode(Regex.Match(page, "role=\"alert\">([^<]+)").Groups[1].Value);
    }

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.Bind(new IPEndPoint(Address, 0));
        await socket.ConnectAsync(IPAddress.Loopback, context.DnsEndPoint.Port, cancellation);
        return new NetworkStream(socket, ownsSocket: true);
    }
}
