using CsCheck;

namespace Bellwether.Tests.Support;

/// <summary>
/// Property tests that try the same cases in every run. CsCheck's own seed fixes only the first case, so each is given
/// its own.
/// </summary>
internal static class Properties
{
    public static void Holds<T>(this Gen<T> inputs, int cases, Action<T> check)
    {
        var random = new Random(1);
        for (var i = 0; i < cases; i++)
        {
            inputs.Sample(check, seed: new PCG(1, (ulong)random.NextInt64()).ToString(), iter: 1, threads: 1);
        }
    }

    public static void Holds<T1, T2>(this Gen<(T1, T2)> inputs, int cases, Action<T1, T2> check) =>
        inputs.Holds(cases, input => check(input.Item1, input.Item2));

    public static void Holds<T1, T2, T3>(this Gen<(T1, T2, T3)> inputs, int cases, Action<T1, T2, T3> check) =>
        inputs.Holds(cases, input => check(input.Item1, input.Item2, input.Item3));
}
