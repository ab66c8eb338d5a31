using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace PmtuFleet.Lab;

/// <summary>A program that runs in a node. Disposing of it is <c>kill -9</c>.</summary>
public sealed class LabProcess : IDisposable
{
    private readonly ConcurrentQueue<(bool IsError, string Text)> _lines = new();
    private readonly Process _process;
    private int _disposed;

    internal LabProcess(string name, string[] command, IReadOnlyDictionary<string, string> environment)
    {
        Name = name;
        _process = Commands.Start(command, environment);
        Id = _process.Id;
        _process.StandardInput.Close();
        _process.OutputDataReceived += (_, line) => Record(false, line.Data);
        _process.ErrorDataReceived += (_, line) => Record(true, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Name { get; }

    public int Id { get; }

    public bool HasExited => _disposed != 0 || _process.HasExited;

    /// <summary>Both output streams so far.</summary>
    public string Log => string.Concat(_lines.Select(line => line.Text));

    /// <summary>Waits until the log matches a regular expression.</summary>
    public async Task<Match> WaitForLogAsync(string pattern)
    {
        await Wait.UntilAsync(() => HasExited || Regex.IsMatch(Log, pattern), () => $"{Name} to print /{pattern}/:\n{Log}");
        if (HasExited && _disposed == 0)
        {
            await WaitForExitAsync();
        }

        return Regex.Match(Log, pattern) is { Success: true } match
            ? match
            : throw new InvalidOperationException($"{Name} ended without printing /{pattern}/:\n{Log}");
    }

    public async Task<ProcessResult> WaitForExitAsync()
    {
        try
        {
            await _process.WaitForExitAsync().WaitAsync(Wait.Patience);
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"{Name} did not end:\n{Log}");
        }

        string Stream(bool isError) => string.Concat(_lines.Where(line => line.IsError == isError).Select(line => line.Text));
        return new ProcessResult(_process.ExitCode, Stream(false), Stream(true));
    }

    /// <summary>Sends a signal by name, such as <c>STOP</c>.</summary>
    public void Signal(string name)
    {
        if (HasExited)
        {
            throw new InvalidOperationException($"{Name} has already ended:\n{Log}");
        }

        Commands.Run(["sh", "-c", $"kill -s {name} {Id}"]);
    }

    /// <summary>Sends SIGTERM and waits for the end.</summary>
    public Task<ProcessResult> StopAsync()
    {
        Signal("TERM");
        return WaitForExitAsync();
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            _process.Kill(entireProcessTree: true);
            _process.WaitForExit(Wait.Patience);
            _process.Dispose();
        }
    }

    private void Record(bool isError, string? text)
    {
        if (text is not null)
        {
            _lines.Enqueue((isError, text + "\n"));
        }
    }
}
