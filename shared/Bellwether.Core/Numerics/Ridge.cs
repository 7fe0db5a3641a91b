using MathNet.Numerics.LinearAlgebra;

namespace Bellwether.Core.Numerics;

internal static class Ridge
{
    /// <summary>The B of (XᵀX + Λ)·B = XᵀY, where Λ is diagonal.</summary>
    public static Matrix<double> Solve(Matrix<double> products, Matrix<double> moments, Func<int, double> penaltyOf) =>
        (products + Matrix<double>.Build.DenseDiagonal(products.RowCount, products.RowCount, penaltyOf))
            .Cholesky()
            .Solve(moments);
}
