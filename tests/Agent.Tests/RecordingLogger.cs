using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using PmtuFleet.Lab;

namespace PmtuFleet.Agent.Tests;

internal sealed class RecordingLogger : ILogger
{
    private readonly ConcurrentQueue<string> _lines = new();

    public string Text => string.Join('\n', _lines);

    public Task WaitForAsync(string text) =>
        Wait.UntilAsync(() => Text.Contains(text, StringComparison.Ordinal), () => $"'{text}' in the log:\n{Text}");

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _lines.Enqueue(formatter(state, exception));

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;
}
