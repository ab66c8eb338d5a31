using CsCheck;

namespace PmtuFleet.Agent.Tests;

internal static class Seeded
{
    /// <summary>Checks the same cases on every run. CsCheck's own <c>seed</c> fixes only the first.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 8899);
        for (var index = 0; index < count; index++)
        {
            property(cases.Generate(random, null, out _));
        }
    }
}
