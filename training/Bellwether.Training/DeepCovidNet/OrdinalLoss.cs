namespace Bellwether.Training.DeepCovidNet;

internal static class OrdinalLoss
{
    /// <summary>
    /// One row's loss: the mean binary cross-entropy of q_i = sigmoid(z_i) against "above boundary i", plus −p_k + ln Σ
    /// exp(p_j) with p_j = q_j − q_{j+1}. The second part is the authors' code's, which stays finite when a p is
    /// negative.
    /// </summary>
    public static double Differentiate(ReadOnlySpan<float> logits, int truth, Span<float> gradient)
    {
        var count = logits.Length;
        Span<double> exceeds = stackalloc double[count + 2];
        Span<double> weights = stackalloc double[count + 1];
        var (loss, total) = (0.0, 0.0);
        (exceeds[0], exceeds[^1]) = (1, 0);
        for (var i = 0; i < count; i++)
        {
            exceeds[i + 1] = 1 / (1 + Math.Exp(-logits[i]));
            loss -= Math.Log(Math.Max(1e-12, truth > i ? exceeds[i + 1] : 1 - exceeds[i + 1])) / count;
        }

        for (var j = 0; j <= count; j++)
        {
            total += weights[j] = Math.Exp(exceeds[j] - exceeds[j + 1]);
        }

        for (var i = 0; i < count; i++)
        {
            var (q, throughClasses) = (
                exceeds[i + 1],
                (weights[i + 1] - weights[i]) / total - (truth == i + 1 ? 1 : 0) + (truth == i ? 1 : 0)
            );
            gradient[i] = (float)((q - (truth > i ? 1 : 0)) / count + throughClasses * q * (1 - q));
        }

        return loss + Math.Log(total) - (exceeds[truth] - exceeds[truth + 1]);
    }
}
