using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Bellwether.Training.Layers;

/// <summary>
/// The one matrix product that dense layers need. Each element is summed in order with fused multiply-adds, so vector
/// width does not change it.
/// </summary>
internal static class Matrices
{
    /// <summary>
    /// C += A·B for row-major B (inner × columns) and C (rows × columns). A is rows × inner, or with
    /// <paramref name="transposed"/> inner × rows.
    /// </summary>
    public static void MultiplyAdd(
        ReadOnlySpan<float> a,
        ReadOnlySpan<float> b,
        Span<float> c,
        int rows,
        int inner,
        int columns,
        bool transposed = false
    )
    {
        if (a.Length < rows * inner || b.Length < inner * columns || c.Length < rows * columns)
        {
            throw new ArgumentException("A matrix is smaller than its shape.");
        }

        var (rowStride, innerStride) = transposed ? (1, rows) : (inner, 1);
        var (wholeRows, wholeColumns) = (rows / 4 * 4, columns / (2 * Vector<float>.Count) * (2 * Vector<float>.Count));
        for (var row = 0; row < wholeRows; row += 4)
        {
            for (var column = 0; column < wholeColumns; column += 2 * Vector<float>.Count)
            {
                Tile(
                    in a[row * rowStride],
                    rowStride,
                    innerStride,
                    in b[column],
                    ref c[row * columns + column],
                    inner,
                    (nuint)columns
                );
            }
        }

        for (var row = 0; row < wholeRows; row++)
        {
            for (var column = wholeColumns; column < columns; column++)
            {
                var sum = c[row * columns + column];
                for (var k = 0; k < inner; k++)
                {
                    sum = MathF.FusedMultiplyAdd(a[row * rowStride + k * innerStride], b[k * columns + column], sum);
                }

                c[row * columns + column] = sum;
            }
        }

        for (var row = wholeRows; row < rows; row++)
        {
            var sums = c.Slice(row * columns, columns);
            for (var k = 0; k < inner; k++)
            {
                TensorPrimitives.FusedMultiplyAdd(
                    b.Slice(k * columns, columns),
                    a[row * rowStride + k * innerStride],
                    sums,
                    sums
                );
            }
        }
    }

    /// <summary>The next multiple of 16. A product whose columns are such a number needs no scalar remainder.</summary>
    public static int Padded(int columns) => (columns + 15) / 16 * 16;

    // Four rows by two vectors of C stay in registers while the inner dimension streams past.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(
        in float a,
        int rowStride,
        int innerStride,
        in float b,
        ref float c,
        int inner,
        nuint columns
    )
    {
        var width = (nuint)Vector<float>.Count;
        ref var left = ref Unsafe.AsRef(in a);
        Vector<float> c00 = Vector.LoadUnsafe(in c),
            c01 = Vector.LoadUnsafe(in c, width);
        Vector<float> c10 = Vector.LoadUnsafe(in c, columns),
            c11 = Vector.LoadUnsafe(in c, columns + width);
        Vector<float> c20 = Vector.LoadUnsafe(in c, 2 * columns),
            c21 = Vector.LoadUnsafe(in c, 2 * columns + width);
        Vector<float> c30 = Vector.LoadUnsafe(in c, 3 * columns),
            c31 = Vector.LoadUnsafe(in c, 3 * columns + width);
        for (int k = 0, at = 0; k < inner; k++, at += innerStride)
        {
            Vector<float> b0 = Vector.LoadUnsafe(in b, (nuint)k * columns),
                b1 = Vector.LoadUnsafe(in b, (nuint)k * columns + width);
            var x = new Vector<float>(Unsafe.Add(ref left, at));
            c00 = Vector.FusedMultiplyAdd(x, b0, c00);
            c01 = Vector.FusedMultiplyAdd(x, b1, c01);
            x = new(Unsafe.Add(ref left, at + rowStride));
            c10 = Vector.FusedMultiplyAdd(x, b0, c10);
            c11 = Vector.FusedMultiplyAdd(x, b1, c11);
            x = new(Unsafe.Add(ref left, at + 2 * rowStride));
            c20 = Vector.FusedMultiplyAdd(x, b0, c20);
            c21 = Vector.FusedMultiplyAdd(x, b1, c21);
            x = new(Unsafe.Add(ref left, at + 3 * rowStride));
            c30 = Vector.FusedMultiplyAdd(x, b0, c30);
            c31 = Vector.FusedMultiplyAdd(x, b1, c31);
        }

        c00.StoreUnsafe(ref c);
        c01.StoreUnsafe(ref c, width);
        c10.StoreUnsafe(ref c, columns);
        c11.StoreUnsafe(ref c, columns + width);
        c20.StoreUnsafe(ref c, 2 * columns);
        c21.StoreUnsafe(ref c, 2 * columns + width);
        c30.StoreUnsafe(ref c, 3 * columns);
        c31.StoreUnsafe(ref c, 3 * columns + width);
    }
}
