using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Linear.Factors;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Numerics.Linear;

/// <summary>
/// Saad and Schultz's GMRES, preconditioned on the right. It takes the fewest products, and its Arnoldi basis also shows the eigenvalues
/// of J that the right-hand side excites.
/// </summary>
internal sealed class Gmres(ShiftedSystem system)
{
    /// <summary>The numbers in the basis, and the fewest and the most vectors whatever that comes to.</summary>
    private const int MostEntries = 8_000_000, FewestVectors = 8, MostVectors = 150;

    /// <summary>Eigenvalues cost the cube of this. The extreme ones settle first.</summary>
    private const int MostRitzValues = 40;

    /// <summary>A product that leaves this share of itself outside the basis does so by rounding.</summary>
    private const double Negligible = 1e-13;

    private readonly List<double[]> _basis = [];

    // The columns of the Hessenberg matrix, and those of its triangular factor.
    private readonly List<double[]> _hessenberg = [], _triangle = [];
    private readonly List<(double Cosine, double Sine)> _rotations = [];

    public int Capacity { get; } = Math.Min(system.Order, Math.Clamp(MostEntries / system.Order, FewestVectors, MostVectors));

    /// <summary>How many products the last cycle took.</summary>
    public int Steps => _hessenberg.Count;

    /// <summary>Improves the solution by at most so many products, and one more to measure it.</summary>
    public void Cycle(IFactors? preconditioner, int mostSteps)
    {
        _hessenberg.Clear();
        _triangle.Clear();
        _rotations.Clear();
        mostSteps = Math.Min(mostSteps, Capacity);
        var right = new double[mostSteps + 1];
        right[0] = system.Error;
        VectorKernel<VectorFunctions.Divide>.Run(system.Residual, [system.Error], Basis(0));
        while (Steps < mostSteps && Math.Abs(right[Steps]) > system.Goal)
        {
            Extend(preconditioner);
            Rotate(right);
        }

        // The residual is free to serve as scratch, since it is measured afresh.
        var step = system.Residual;
        Array.Clear(step);
        for (var k = Steps - 1; k >= 0; k--)
        {
            var weight = right[k] / _triangle[k][k];
            DenseProducts.AddScaled(-weight, _triangle[k], right.AsSpan(0, k));
            DenseProducts.AddScaled(weight, _basis[k], step);
        }

        if (preconditioner is not null)
        {
            system.Precondition(preconditioner, step);
        }

        DenseProducts.AddScaled(1, step, system.Solution);
        system.Measure();
    }

    /// <summary>
    /// After a cycle with no preconditioner, how far J's Ritz values reach to the right of 1, or 0. Each is first moved left by its
    /// residual, since where J is far from normal an unconverged one may lie well outside the spectrum.
    /// </summary>
    public double Growth()
    {
        var size = Math.Min(Steps, MostRitzValues);
        if (size == 0 || !_hessenberg.TrueForAll(column => double.IsFinite(column[^1])))
        {
            return 0;
        }

        try
        {
            var projection = Matrix<double>.Build.Dense(size, size, (i, j) => i <= j + 1 ? _hessenberg[j][i] : 0);
            var decomposition = projection.Evd(Symmetricity.Asymmetric);
            var growth = 0.0;
            for (var k = 0; k < size; k++)
            {
                // A complex pair shares two columns: the real and imaginary parts of its vector.
                var value = decomposition.EigenValues[k];
                var vector = decomposition.EigenVectors.SubMatrix(0, size, value.Imaginary < 0 ? k - 1 : k, value.Imaginary == 0 ? 1 : 2);
                var residual = _hessenberg[size - 1][size] * vector.Row(size - 1).L2Norm() / vector.FrobeniusNorm();
                growth = double.MaxNumber(growth, system.Shift - value.Real - residual);
            }

            return growth;
        }
        catch (NonConvergenceException)
        {
            return 0;
        }
    }

    private double[] Basis(int k)
    {
        if (k == _basis.Count)
        {
            _basis.Add(system.NewVector());
        }

        return _basis[k];
    }

    // One step of Arnoldi's method, by modified Gram–Schmidt.
    private void Extend(IFactors? preconditioner)
    {
        var k = Steps;
        var direction = _basis[k];
        if (preconditioner is not null)
        {
            direction = system.Residual;
            _basis[k].CopyTo(direction, 0);
            system.Precondition(preconditioner, direction);
        }

        var next = Basis(k + 1);
        var column = new double[k + 2];
        (column[0], var squares) = system.Multiply(direction, next, _basis[0]);
        for (var i = 0; i <= k; i++)
        {
            column[i + 1] = SubtractAndProject(column[i], _basis[i], next, _basis[i + 1]);
        }

        var outside = Math.Sqrt(column[k + 1]);
        column[k + 1] = outside <= Negligible * Math.Sqrt(squares) ? 0 : outside;
        VectorKernel<VectorFunctions.Divide>.Run(next, [outside > 0 ? outside : 1], next);
        system.Work += 3.0 * k * system.Order;
        _hessenberg.Add(column);
    }

    private double SubtractAndProject(double multiple, double[] axis, double[] v, double[] nextAxis) => system.Pass(part =>
    {
        DenseProducts.AddScaled(-multiple, axis.AsSpan(part), v.AsSpan(part));
        return (DenseProducts.Dot(nextAxis.AsSpan(part), v.AsSpan(part)), 0);
    }).First;

    // Brings the newest column into triangular form, and rotates the right-hand side with it.
    private void Rotate(double[] right)
    {
        double[] column = [.. _hessenberg[^1]];
        var k = Steps - 1;
        for (var i = 0; i < k; i++)
        {
            Vectors.Rotate(column.AsSpan(i, 1), column.AsSpan(i + 1, 1), _rotations[i].Cosine, _rotations[i].Sine);
        }

        var length = double.Hypot(column[k], column[k + 1]);
        _rotations.Add((column[k] / length, column[k + 1] / length));
        Vectors.Rotate(right.AsSpan(k, 1), right.AsSpan(k + 1, 1), _rotations[k].Cosine, _rotations[k].Sine);
        column[k] = length;
        _triangle.Add(column);
    }
}
