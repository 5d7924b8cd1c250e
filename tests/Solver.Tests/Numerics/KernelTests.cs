using LpService.Solver.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LpService.Solver.Tests;

public class KernelTests
{
    public static TheoryData<int, bool> Shapes =>
        new() { { 1, true }, { 5, false }, { 16, true }, { 37, true }, { 37, false }, { 100, true }, { 100, false } };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Products_agree_with_MathNet(int n, bool isWide)
    {
        var (a, b, kernels) = (Sample((2 * n) + 3, n), Sample(n, 7), Products(isWide));
        var (rows, product) = (Pad(a), new PaddedMatrix(a.RowCount, 7));
        double[] images = new double[PaddedMatrix.Padded(a.RowCount)], combination = new double[rows.Stride];

        kernels.Multiply(rows, 0, a.RowCount, Pad(b.Transpose()).PaddedRow(0), images);
        kernels.Combine(rows, 0, a.RowCount, images, combination);
        kernels.AddProduct(product, rows, a.RowCount, Pad(b));

        Claims.IsNear([.. a * b.Column(0)], images[..a.RowCount], 1e-11);
        Claims.IsNear([.. a.TransposeThisAndMultiply(a * b.Column(0))], combination[..n], 1e-9);
        Agree(a * b, product);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Cholesky_and_QR_give_MathNets_factor(int n, bool isWide)
    {
        var (a, root) = (Sample((2 * n) + 3, n), new PaddedMatrix(n, n));

        Products(isWide).AddGram(root, 0, root.Stride, Pad(a), 0, a.RowCount, 1);

        Assert.True(Triangles(isWide).Cholesky(root));
        Agree(Root(a), root);
        Agree(Root(a), (isWide ? new Householder<WideLanes>(n) : (Householder)new Householder<PortableLanes>(n)).Factor(a.ToRowArrays()));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Updates_and_solves_agree_with_MathNet(int n, bool isWide)
    {
        var (a, kernels) = (Sample((2 * n) + 3, n), Triangles(isWide));
        var (fewer, first) = (a.RemoveRow(0), a.SubMatrix(0, 1, 0, n));
        var (root, solution) = (Pad(Root(fewer)), Pad(first));

        Assert.True(kernels.Update(root, Pad(first).PaddedRow(0), subtract: false));
        Agree(Root(a), root);
        kernels.SolveTransposed(root, solution.PaddedRow(0));
        kernels.Solve(root, solution.PaddedRow(0));
        Agree(a.TransposeThisAndMultiply(a).Solve(first.Transpose()).Transpose(), solution);
        Assert.True(kernels.Update(root, Pad(first).PaddedRow(0), subtract: true));
        Agree(Root(fewer), root);
        Assert.False(kernels.Update(root, Pad(first * 1e3).PaddedRow(0), subtract: true));
    }

    [Fact]
    public void Small_eigenvalues_agree_with_MathNet()
    {
        foreach (var size in new[] { 1, 2, 3, 16 })
        {
            var (symmetric, values) = (Sample(size, size) + Sample(size, size).Transpose(), new double[size]);

            SmallMatrices.Eigenvalues(symmetric.ToRowMajorArray(), values);

            Claims.IsNear([.. symmetric.Evd().EigenValues.Select(value => value.Real).Order()], [.. values.Order()], 1e-7);
        }
    }

    [Fact]
    public void Caratheodory_keeps_the_sum_on_few_vectors_at_no_greater_cost()
    {
        var (vectors, costs) = (Sample(60, 9), Sample(60, 1).Column(0));
        vectors.SetColumn(8, Vector<double>.Build.Dense(60, 1));

        var shares = Vector<double>.Build.Dense(Caratheodory.Reduce(9, 60, (index, vector) =>
        {
            vectors.Row(index).ToArray().CopyTo(vector);
            return costs[index];
        }, CancellationToken.None));

        Assert.InRange(shares.Count(share => share != 0), 1, 9);
        Assert.True(shares.Minimum() >= 0 && shares * costs <= costs.Sum());
        Claims.IsNear([.. vectors.ColumnSums()], [.. shares * vectors], 1e-10);
    }

    [Fact]
    public void The_nearest_mixture_uses_cone_members_without_counting_their_weight()
    {
        var mixture = new NearestMixture<string>(2);
        mixture.Add([1, 3], true, "up");
        mixture.Add([1, -1], true, "down");
        mixture.Add([5, 0], true, "far");
        var hull = mixture.Solve().ToDictionary();
        mixture.Add([-0.5, 0], false, "left");
        var cone = mixture.Solve().ToDictionary();

        Claims.IsNear([0.25, 0.75, 2], [hull["up"], hull["down"], hull.Count], 1e-14);
        Claims.IsNear([0.25, 0.75, 2], [cone["up"], cone["down"], cone["left"]], 1e-14);
    }

    private static Kernels Products(bool isWide) => isWide ? new Kernels<WideLanes>() : new Kernels<PortableLanes>();

    private static TriangularKernels Triangles(bool isWide) =>
        isWide ? new TriangularKernels<WideLanes>() : new TriangularKernels<PortableLanes>();

    private static Matrix<double> Sample(int rows, int columns) => Matrix<double>.Build.Random(rows, columns, seed: rows + columns);

    private static Matrix<double> Root(Matrix<double> a) => a.TransposeThisAndMultiply(a).Cholesky().Factor.Transpose();

    private static PaddedMatrix Pad(Matrix<double> matrix)
    {
        var padded = new PaddedMatrix(matrix.RowCount, matrix.ColumnCount);
        foreach (var (i, j, value) in matrix.EnumerateIndexed())
        {
            padded[i, j] = value;
        }

        return padded;
    }

    private static void Agree(Matrix<double> expected, PaddedMatrix actual) =>
        Assert.InRange(expected.EnumerateIndexed().Max(entry => Math.Abs(entry.Item3 - actual[entry.Item1, entry.Item2])), 0, 1e-10);
}
