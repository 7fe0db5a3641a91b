namespace Bellwether.Tests;

/// <summary>What keeps the benchmarks fair. Nothing is timed here, and PyTorch is not needed.</summary>
public class BenchmarkTests
{
    private const string OpenBlas = "/usr/lib/x86_64-linux-gnu/openblas-pthread/libopenblasp-r0.3.21.so";
    private const string ReferenceBlas = "/usr/lib/x86_64-linux-gnu/blas/libblas.so.3.11.0";
    private static readonly string Folder = Path.Combine(Repository, "tests", "benchmarks");

    [Fact]
    public async Task An_optimised_BLAS_is_named() =>
        Assert.Equal(OpenBlas, (await CallAsync("require_fast_blas", $"/usr/lib/libc.so.6 {OpenBlas}")).Output.Trim());

    [Theory]
    [InlineData(ReferenceBlas)]
    [InlineData($"{OpenBlas} {ReferenceBlas}")]
    [InlineData("/usr/lib/libc.so.6")]
    public async Task A_peer_on_the_reference_BLAS_or_an_unknown_one_is_refused(string loaded)
    {
        var outcome = await CallAsync("require_fast_blas", loaded);

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("libopenblas0-pthread", outcome.Error);
    }

    [Theory]
    [InlineData("sse2 avx avx2 avx512f", "512 bits (AVX-512)")]
    [InlineData("sse2 avx avx2", "256 bits (AVX2)")]
    [InlineData("fp asimd", "128 bits (Neon)")]
    public async Task The_widest_vectors_are_named(string flags, string width) =>
        Assert.Equal(width, (await CallAsync("vector_width", flags)).Output.Trim());

    [Fact]
    public async Task A_misspelt_section_is_refused_wherever_it_stands()
    {
        var outcome = await ChildProcess.RunAsync("bash", [Path.Combine(Folder, "run"), "data", "seir", "poled"]);

        Assert.Equal(2, outcome.Exit);
        Assert.Contains("no section 'poled'", outcome.Error);
    }

    private static Task<Outcome> CallAsync(string function, string words) =>
        ChildProcess.RunAsync(
            "python3",
            ["-B", "-c", $"import machine, sys; print(machine.{function}(sys.argv[1].split()))", words],
            new() { ["PYTHONPATH"] = Folder }
        );
}
