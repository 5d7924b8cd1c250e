using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Problems.Derivatives;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Where the methods meet the map. A method is an iterator: it aims at a point here, yields, and finds the evaluation in
/// <see cref="Latest"/> when it resumes.
/// </summary>
internal sealed class SearchSpace
{
    private readonly int[] _pinned;

    public SearchSpace(ConvexSet set)
    {
        Set = set;
        Target = new double[Dimension];
        Latest = new Sample(Dimension);
        _pinned = set.IsBox && BoxSet.IsEverything(set.Lower, set.Upper)
            ? []
            : [.. Enumerable.Range(0, Dimension).Where(i => set.Lower[i] == set.Upper[i])];
        Freedom = set.Freedom();
    }

    public ConvexSet Set { get; }

    /// <summary>The map's own derivative, if it has one.</summary>
    public Derivative? Derivative { get; init; }

    public int Dimension => Set.Dimension;

    /// <summary>The dimension of the domain's affine hull.</summary>
    public int Freedom { get; }

    /// <summary>The point to evaluate next.</summary>
    public double[] Target { get; }

    public Sample Latest { get; }

    /// <summary>Aims at the point of the domain nearest to from + multiple·step.</summary>
    public void Aim(ReadOnlySpan<double> from, double multiple, ReadOnlySpan<double> step)
    {
        TensorPrimitives.MultiplyAdd(step, multiple, from, Target);
        Set.Project(Target);
    }

    public Sample Copy(Evaluation evaluation)
    {
        var sample = new Sample(Dimension);
        Read(evaluation, sample);
        return sample;
    }

    /// <summary>The latest finite evaluations, whoever made them, less finite-difference probes. Each is valid until the next.</summary>
    public IEnumerable<Sample> Recall(EvaluationHistory history, int most)
    {
        var recalled = new Sample(Dimension);
        for (var k = Math.Max(history.Oldest, history.Count - most); k < history.Count; k++)
        {
            Read(history.Point(k), history.Image(k), recalled);
            if (recalled.IsFinite && history.Source(k) != PointSource.Jacobian)
            {
                yield return recalled;
            }
        }
    }

    public void Read(Evaluation evaluation, Sample sample)
    {
        Read(evaluation.Point, evaluation.Image, sample);
        sample.Size = evaluation.IsUsable ? sample.Size : double.PositiveInfinity;
        sample.IsRepeat = evaluation.IsRepeat;
    }

    private void Read(ReadOnlySpan<double> x, ReadOnlySpan<double> image, Sample sample)
    {
        x.CopyTo(sample.Point);
        TensorPrimitives.Subtract(x, image, sample.Residual);
        var normals = Set.FlatNormals;
        for (var k = 0; k < normals.Count; k++)
        {
            var across = TensorPrimitives.Dot<double>(normals[k], sample.Residual);
            TensorPrimitives.MultiplyAdd<double>(normals[k], -across, sample.Residual, sample.Residual);
        }

        // Multiplying keeps a NaN.
        foreach (var i in _pinned)
        {
            sample.Residual[i] *= 0;
        }

        var size = Vectors.Length(sample.Residual);
        sample.Size = double.IsFinite(size) ? size : double.PositiveInfinity;
        sample.IsRepeat = false;
    }
}
