using System.Diagnostics;

namespace PmtuFleet.Lab;

/// <summary>A process that keeps new namespaces alive until its input closes, as it does when this process ends.</summary>
internal sealed class NamespaceHolder : IDisposable
{
    private readonly Process _process;

    /// <param name="within">The command that enters the enclosing namespaces, if any.</param>
    /// <param name="kinds">Options of <c>unshare</c>.</param>
    public NamespaceHolder(string[] within, params string[] kinds)
    {
        _process = Commands.Start([.. within, "unshare", .. kinds, "sh", "-c", "echo ready; exec cat"]);
        if (_process.StandardOutput.ReadLine() != "ready")
        {
            var reason = _process.StandardError.ReadToEnd().Trim();
            Dispose();
            throw new InvalidOperationException($"The lab needs root or unprivileged user namespaces: {reason}");
        }
    }

    public int ProcessId => _process.HasExited ? throw new InvalidOperationException("The lab has ended.") : _process.Id;

    public string[] Enter(params string[] kinds) => ["nsenter", $"--target={ProcessId}", "--preserve-credentials", .. kinds];

    public void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
    }
}
