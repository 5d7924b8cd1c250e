using CsCheck;
using LpService.Solver.Acceleration;
using LpService.Solver.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Tests;

/// <summary>The updated factorisations, against dense ones made afresh.</summary>
public class ModelTests
{
    [Theory]
    [InlineData(9, 4)]
    [InlineData(3, 6)]
    public void A_sliding_window_mixes_as_least_squares_would(int dimension, int capacity) =>
        Gen.Double[-1, 1].Array[2 * dimension].Array[15].ForCases(10, rows =>
        {
            var window = new SecantWindow(dimension, capacity);
            foreach (var row in rows)
            {
                var sample = new Sample(dimension) { Size = Vectors.Length(row.AsSpan(dimension)) };
                row[..dimension].CopyTo(sample.Point, 0);
                row[dimension..].CopyTo(sample.Residual, 0);
                window.Add(sample);
            }

            var points = Matrix<double>.Build.DenseOfColumnArrays(rows[^capacity..].Select(row => row[..dimension]));
            var residuals = Matrix<double>.Build.DenseOfColumnArrays(rows[^capacity..].Select(row => row[dimension..]));
            var penalties = Matrix<double>.Build.DenseDiagonal(capacity, capacity, k => k == capacity - 1
                ? 0
                : Math.Pow((0.1 * FromLast(points, k) * FromLast(residuals, k)) + 0.01, 2));
            var weights = (residuals.TransposeThisAndMultiply(residuals) + penalties).Solve(Vector<double>.Build.Dense(capacity, 1));
            double[] point = new double[dimension], left = new double[dimension];

            window.Mix(curvature: 0.1, noise: 0.01, point, left);

            Claims.IsNear([.. points * weights / weights.Sum()], point, 1e-9);
            Claims.IsNear([.. residuals * weights / weights.Sum()], left, 1e-9);
        });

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

    private static double FromLast(Matrix<double> columns, int k) => (columns.Column(k) - columns.Column(columns.ColumnCount - 1)).L2Norm();
}
