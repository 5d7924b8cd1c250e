using LpService.Solver.Cuts.Planes;
using LpService.Solver.Problems.Domains;

namespace LpService.Solver.Cuts.Inequalities;

/// <summary>An operator G on a domain.</summary>
internal interface IOperator
{
    /// <summary>The length, in each coordinate, over which scale∘G changes by about 1.</summary>
    ReadOnlySpan<double> Scales { get; }

    /// <summary>Writes G(x) for an x in the domain.</summary>
    void Apply(ReadOnlySpan<double> x, Span<double> value);
}

/// <summary>
/// Finds x with ⟨G(x), x − y⟩ ≤ 0 for every y in the domain, or else a pair on which G is not monotone. Any solution serves the
/// outer loop, so Newton's method goes first, from the last one. The inner cutting plane is what always answers.
/// </summary>
internal sealed class VariationalInequality
{
    private readonly NormalMapNewton _newton;
    private readonly MonotoneSolver _monotone;
    private readonly double[] _last, _refined;

    public VariationalInequality(ConvexSet set, IOperator field, CancellationToken cancellation)
    {
        (_newton, _monotone, _last) = (new NormalMapNewton(set, field), new MonotoneSolver(set, field, cancellation), [.. set.Centre]);
        _refined = new double[set.Dimension];
    }

    /// <summary>How often the inner cutting plane has been needed.</summary>
    public int InnerSolves { get; private set; }

    /// <summary>Sets the cut to a response at a solution, or to a separating pair.</summary>
    public void Solve(Cut cut)
    {
        cut.Kind = CutKind.Response;
        if (!_newton.TrySolve(_last, cut.Point))
        {
            InnerSolves++;
            _monotone.Solve(_last, cut);

            // The cutting plane gives half the digits. Newton's method adds the rest if it can.
            if (cut.Kind == CutKind.Response && _newton.TrySolve(cut.Point, _refined))
            {
                _refined.CopyTo(cut.Point, 0);
            }
        }

        if (cut.Kind == CutKind.Response)
        {
            cut.Point.CopyTo(_last, 0);
        }
    }
}
