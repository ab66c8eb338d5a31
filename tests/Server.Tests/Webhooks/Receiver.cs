using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using PmtuFleet.Server.Tests.Harness;

namespace PmtuFleet.Server.Tests.Webhooks;

/// <summary>A webhook receiver on loopback, which answers with <see cref="Status"/>.</summary>
internal sealed class Receiver : IAsyncDisposable
{
    private readonly Channel<Post> _posts = Channel.CreateUnbounded<Post>();
    private readonly WebApplication _app;

    public Receiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(async context =>
        {
            context.Response.StatusCode = Status;
            context.Response.Headers.Location = "/elsewhere";
            using var body = new StreamReader(context.Request.Body);
            var headers = new HeaderDictionary(context.Request.Headers.ToDictionary(StringComparer.OrdinalIgnoreCase));
            _posts.Writer.TryWrite(
                new Post(context.Request.Path, headers, await body.ReadToEndAsync(), context.Response.StatusCode));
        });
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public int Status { get; set; } = 204;

    public string Url => _app.Urls.Single();

    public bool HasMore => _posts.Reader.Count > 0;

    public Task<Post> NextAsync() => _posts.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Limit);

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    internal sealed record Post(string Path, IHeaderDictionary Headers, string Body, int Status);
}
