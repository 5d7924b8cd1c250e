using CsCheck;
using LpService.Solver.Acceleration;
using LpService.Solver.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Tests;

/// <summary>The updated factorisations, against dense ones made afresh.</summary>
public class ModelTests
{
    [Theory]
    [InlineData(40, 4)]
    [InlineData(9, 4)]
    [InlineData(3, 6)]
    public void A_sliding_window_steps_as_least_squares_would(int dimension, int capacity) =>
        Gen.Double[-1, 1].Array[2 * dimension].Array[25].ForCases(10, rows =>
        {
            const double Stride = 7;
            var window = new SecantWindow(dimension, capacity);
            window.Reset(SampleOf(rows[0]));
            foreach (var sample in rows.Skip(1).Select(SampleOf))
            {
                window.SecantTo(sample);
                window.Add(sample, becomesCurrent: true);
            }

            var secants = Matrix<double>.Build.DenseOfColumnArrays(
                rows[^(capacity + 1)..^1].Select(row => row.Zip(rows[^1], (earlier, last) => earlier - last).ToArray()));
            var steps = secants.SubMatrix(0, dimension, 0, capacity);
            var changes = secants.SubMatrix(dimension, dimension, 0, capacity);
            var columns = changes + (steps / Stride);
            var penalties = Matrix<double>.Build.DenseDiagonal(
                capacity, capacity, k => Math.Pow((0.1 * steps.Column(k).L2Norm() * changes.Column(k).L2Norm()) + 0.01, 2));
            var residual = Vector<double>.Build.Dense(rows[^1][dimension..]);
            var weights = (columns.TransposeThisAndMultiply(columns) + penalties).Solve(-columns.TransposeThisAndMultiply(residual));
            var mixture = new SecantMixture(window);
            double[] step = new double[dimension], left = new double[dimension];

            mixture.Factorise(window.Secants, Stride, curvature: 0.1, noise: 0.01);
            mixture.Solve(window.Residual);

            window.Expand(mixture.Step, step);
            window.Expand(mixture.Residual, left);
            Claims.IsNear([.. steps * weights], step, 1e-9);
            Claims.IsNear([.. residual + (changes * weights)], left, 1e-9);
        });

    [Theory]
    [InlineData(2, 5)]
    [InlineData(500, 120)]
    [InlineData(10_000, 20)]
    [InlineData(1_000_000, 5)]
    public void The_window_shrinks_as_the_dimension_grows(int dimension, int samples) =>
        Assert.Equal(samples, SecantWindow.CapacityFor(dimension, dimension));

    [Fact]
    public void A_jacobian_model_solves_as_broydens_matrix_would() => Gen.Double[-1, 1].Array[5].Array[15].ForCases(10, rows =>
    {
        var (model, dense) = (new JacobianModel(5, 5, CancellationToken.None), Matrix<double>.Build.DenseIdentity(5));
        var (residual, step) = (Vector<double>.Build.Dense(rows[^1]), new double[5]);
        foreach (var pair in rows[..^1].Chunk(2))
        {
            var (move, surprise) = (Vector<double>.Build.Dense(pair[0]), pair[1].ToArray());
            dense += (Vector<double>.Build.Dense(pair[1]) - (dense * move)).OuterProduct(move) / move.DotProduct(move);
            var shifted = dense + (0.3 * Matrix<double>.Build.DenseIdentity(5));

            model.SubtractPrediction(pair[0], surprise);
            model.Update(pair[0], surprise);

            Assert.Equal(Math.Sign(shifted.Determinant()), model.Solve(rows[^1], 0.3, step));
            Claims.IsNear([.. -residual], [.. shifted * Vector<double>.Build.Dense(step)], 1e-7);
        }
    });

    private static Sample SampleOf(double[] row)
    {
        var dimension = row.Length / 2;
        var sample = new Sample(dimension) { Size = Vectors.Length(row.AsSpan(dimension)) };
        row[..dimension].CopyTo(sample.Point, 0);
        row[dimension..].CopyTo(sample.Residual, 0);
        return sample;
    }
}
