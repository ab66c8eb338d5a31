using System.Runtime.ExceptionServices;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Server.Ingest;

/// <summary>Lets a write turn down a request by throwing, without spoiling the transaction that it shares.</summary>
internal static class Refusals
{
    /// <summary><paramref name="apply"/> must refuse before it changes anything, as nothing is rolled back.</summary>
    public static async Task<T> WriteOrRefuseAsync<T>(
        this IngestWriter writer, Func<WriteBatch, Task<T>> apply, CancellationToken cancellation)
    {
        var (result, refusal) = await writer.WriteAsync<(T, ExceptionDispatchInfo?)>(async batch =>
        {
            try
            {
                return (await apply(batch), null);
            }
            catch (Exception error) when (error is InvalidInputException or ConflictException or PreconditionFailedException)
            {
                return (default!, ExceptionDispatchInfo.Capture(error));
            }
        }, cancellation);
        refusal?.Throw();
        return result;
    }

    /// <param name="precondition">What the caller believes.</param>
    /// <param name="version">Null when nothing is stored.</param>
    /// <param name="thing">Such as "rule".</param>
    /// <param name="name">The thing's name.</param>
    public static void Require(this Precondition precondition, string? version, string thing, string name)
    {
        if (!precondition.Allows(version))
        {
            throw new PreconditionFailedException(thing, name);
        }
    }
}
