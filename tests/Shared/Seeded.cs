using CsCheck;

namespace PmtuFleet.Tests;

internal static class Seeded
{
    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 8899);
        Assert.All([.. Enumerable.Range(0, count).Select(number => cases.Generate(random, null, out _))], check);
    }
}
