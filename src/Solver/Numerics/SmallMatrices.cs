namespace LpService.Solver.Numerics;

/// <summary>Row-major matrices of a few dozen entries, met hundreds of times a cut: too often to allocate for.</summary>
internal static class SmallMatrices
{
    /// <summary>The eigenvalues of a symmetric matrix, by Jacobi rotations, to about eight digits of the largest. Destroys it.</summary>
    public static void Eigenvalues(Span<double> a, Span<double> values)
    {
        var size = values.Length;
        for (var (sweep, isDiagonal) = (0, size == 1); sweep < 30 && !isDiagonal; sweep++)
        {
            var largest = 0.0;
            for (var i = 0; i < size; i++)
            {
                largest = Math.Max(largest, Math.Abs(a[(i * size) + i]));
            }

            isDiagonal = true;
            for (var i = 1; i < size; i++)
            {
                for (var j = 0; j < i; j++)
                {
                    if (Math.Abs(a[(i * size) + j]) > 1e-8 * largest)
                    {
                        Annihilate(a, size, i, j);
                        isDiagonal = size == 2;
                    }
                }
            }
        }

        for (var i = 0; i < size; i++)
        {
            values[i] = a[(i * size) + i];
        }
    }

    /// <summary>RᵀR ← RᵀR + vvᵀ for an upper triangular R, which may start as zero. Destroys v.</summary>
    public static void AbsorbRow(Span<double> r, Span<double> v)
    {
        var size = v.Length;
        for (var k = 0; k < size; k++)
        {
            if (v[k] == 0)
            {
                continue;
            }

            var row = r.Slice(k * size, size);
            var length = Math.Sqrt((row[k] * row[k]) + (v[k] * v[k]));
            length = length is > 1e-140 and < 1e140 ? length : double.Hypot(row[k], v[k]);
            var (cosine, sine) = (row[k] / length, v[k] / length);
            for (var j = k; j < size; j++)
            {
                (row[j], v[j]) = ((cosine * row[j]) + (sine * v[j]), (cosine * v[j]) - (sine * row[j]));
            }
        }
    }

    /// <summary>v ← (RᵀR)⁻¹v for an upper triangular R.</summary>
    public static void SolveNormal(ReadOnlySpan<double> r, Span<double> v)
    {
        var size = v.Length;
        for (var k = 0; k < size; k++)
        {
            v[k] /= r[(k * size) + k];
            for (var j = k + 1; j < size; j++)
            {
                v[j] -= r[(k * size) + j] * v[k];
            }
        }

        for (var k = size - 1; k >= 0; k--)
        {
            for (var j = k + 1; j < size; j++)
            {
                v[k] -= r[(k * size) + j] * v[j];
            }

            v[k] /= r[(k * size) + k];
        }
    }

    private static void Annihilate(Span<double> a, int size, int i, int j)
    {
        var off = a[(i * size) + j];
        var spread = (a[(j * size) + j] - a[(i * size) + i]) / (2 * off);
        var tangent = Math.CopySign(1, spread) / (Math.Abs(spread) + Math.Sqrt(1 + (spread * spread)));
        a[(i * size) + i] -= tangent * off;
        a[(j * size) + j] += tangent * off;
        a[(i * size) + j] = a[(j * size) + i] = 0;
        if (size == 2)
        {
            return;
        }

        var cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        for (var k = 0; k < size; k++)
        {
            if (k != i && k != j)
            {
                var (first, second) = (a[(i * size) + k], a[(j * size) + k]);
                a[(i * size) + k] = a[(k * size) + i] = cosine * (first - (tangent * second));
                a[(j * size) + k] = a[(k * size) + j] = cosine * (second + (tangent * first));
            }
        }
    }
}
