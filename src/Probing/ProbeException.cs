using PmtuFleet.Contracts.Measurements;

namespace PmtuFleet.Probing;

/// <summary>A path cannot be probed at all, for a reason that its owner can mend.</summary>
public sealed class ProbeException(Finding problem) : Exception($"{problem.Message} {problem.Advice}")
{
    internal ProbeException(string code, string message, string advice)
        : this(new Finding(code, message, advice))
    {
    }

    public Finding Problem { get; } = problem;
}
