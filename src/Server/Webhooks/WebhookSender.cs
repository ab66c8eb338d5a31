using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using PmtuFleet.Server.Hosting;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace PmtuFleet.Server.Webhooks;

/// <summary>
/// Posts one signed message. Polly rides out a hiccup; longer faults are left to the outbox, which survives restarts.
/// </summary>
internal sealed class WebhookSender(WebhookVault vault, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan AttemptTimeout = TimeSpan.FromSeconds(10);

    // A redirect would carry a signed message to an address that nobody configured.
    private readonly HttpClient _http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
    });

    private readonly ResiliencePipeline<SendResult> _pipeline = new ResiliencePipelineBuilder<SendResult> { TimeProvider = time }
        .AddRetry(new RetryStrategyOptions<SendResult>
        {
            MaxRetryAttempts = 2,
            Delay = TimeSpan.FromMilliseconds(200),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = new PredicateBuilder<SendResult>().Handle<HttpRequestException>()
                .HandleResult(result => result is { Status: >= HttpStatusCode.InternalServerError, RetryAfter: null }),
        })
        .AddTimeout(AttemptTimeout)
        .Build();

    public async Task<SendResult> SendAsync(OutboxRow message, CancellationToken cancellation)
    {
        try
        {
            var url = new Uri(vault.Open(message.Webhook.ProtectedUrl));
            var secret = vault.Open(message.Webhook.ProtectedSecret);
            return await _pipeline.ExecuteAsync(attempt => PostAsync(url, secret, message, attempt), cancellation);
        }
        catch (HttpRequestException error)
        {
            return new SendResult(null, error.GetBaseException().Message);
        }
        catch (TimeoutRejectedException)
        {
            return new SendResult(null, $"No answer in {AttemptTimeout.TotalSeconds} s.");
        }
        catch (CryptographicException)
        {
            return new SendResult(null, "The data directory's keys cannot decrypt this webhook. Put it again with its secret.");
        }
    }

    public void Dispose() => _http.Dispose();

    private async ValueTask<SendResult> PostAsync(Uri url, string secret, OutboxRow message, CancellationToken cancellation)
    {
        var timestamp = time.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        using var request = new HttpRequestMessage(HttpMethod.Post, url);
        request.Content = new StringContent(message.Body, new MediaTypeHeaderValue("application/json"));
        request.Headers.UserAgent.Add(new ProductInfoHeaderValue("PmtuFleet", Banner.Version));
        request.Headers.Add("webhook-id", message.MessageId);
        request.Headers.Add("webhook-timestamp", timestamp);
        request.Headers.Add("webhook-signature", WebhookSignature.Sign(secret, message.MessageId, timestamp, message.Body));

        // HttpClient drops a URL's user and password without a word.
        if (url.UserInfo.Length > 0)
        {
            var credentials = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo));
            request.Headers.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String(credentials));
        }

        using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        var retryAfter = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - time.GetUtcNow();
        var error = response.IsSuccessStatusCode ? null : $"The receiver answered {(int)response.StatusCode}.";
        return new SendResult(response.StatusCode, error, retryAfter);
    }
}
