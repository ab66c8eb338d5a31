using Microsoft.AspNetCore.Components;
using PmtuFleet.Contracts.Api;

namespace PmtuFleet.Dashboard.Parts;

/// <summary>
/// A page that reads its data again after each commit, but at most a few times a second however many there are.
/// </summary>
public abstract class LivePage : ComponentBase, IDisposable
{
    private static readonly TimeSpan MinPause = TimeSpan.FromMilliseconds(250);

    /// <summary>Round-trip times and the end of a chart move without any commit.</summary>
    private static readonly TimeSpan MaxPause = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _closed = new();
    private TaskCompletionSource _refresh = new();
    private bool _following;

    [Inject]
    private IChangeFeed Changes { get; set; } = null!;

    [Inject]
    private TimeProvider Time { get; set; } = null!;

    /// <summary>Cancelled when the reader leaves the page.</summary>
    protected CancellationToken Closed => _closed.Token;

    public void Dispose()
    {
        _closed.Cancel();
        GC.SuppressFinalize(this);
    }

    /// <summary>Reads all that the page shows. Calls never overlap.</summary>
    protected abstract Task LoadAsync();

    protected void Refresh() => _refresh.TrySetResult();

    protected override void OnParametersSet()
    {
        Refresh();
        if (!_following)
        {
            _following = true;
            _ = FollowAsync();
        }
    }

    private async Task FollowAsync()
    {
        try
        {
            while (true)
            {
                _refresh = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
                var changed = Changes.NextChange;
                await LoadAsync();
                StateHasChanged();

                // The reader's own actions skip the pause.
                await Task.WhenAny(_refresh.Task, Task.Delay(MinPause, Time, Closed));
                await Task.WhenAny(_refresh.Task, changed, Task.Delay(MaxPause, Time, Closed));
                Closed.ThrowIfCancellationRequested();
            }
        }
        catch (Exception error) when (Closed.IsCancellationRequested || error is ObjectDisposedException)
        {
            // The reader has left, or the server is stopping.
        }
        catch (Exception error)
        {
            await DispatchExceptionAsync(error);
        }
    }
}
