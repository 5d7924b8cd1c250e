using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration.Exact;

/// <summary>Newton's method with backtracking on the residual. It makes for a nearby fixed point, stable or not, at any size.</summary>
internal sealed class DampedNewton(SearchSpace space, NewtonModel model)
{
    /// <summary>Long enough to give Newton's step, and finite so that a singular Jacobian gives one too.</summary>
    private const double Stride = 1e10;

    private const double Accuracy = 1e-3;

    /// <summary>Armijo's condition: the share of the foretold fall that a step must bring.</summary>
    private const double SufficientFall = 1e-4;

    /// <summary>No step moves a coordinate by more than this many times the size of the point, or of 1.</summary>
    private const double LongestStep = 2;

    private const int MostHalvings = 10;

    /// <summary>Steps without the residual halving.</summary>
    private const int Patience = 8;

    public IEnumerable<PointSource> Run()
    {
        var current = model.Current;
        var progress = new Progress(current.Size);
        while (progress.Waited < Patience && current.Size > 0 && model.TrySolve(Stride, current.Residual, Accuracy))
        {
            var reach = model.IsAffine ? double.PositiveInfinity : LongestStep * Math.Max(1, current.Magnitude);
            var share = Math.Min(1, reach / Vectors.Largest(model.Correction));
            for (var halvings = 0; ; halvings++, share /= 2)
            {
                model.Aim(share);
                yield return PointSource.Newton;
                if (space.Latest.Size < (1 - (SufficientFall * share)) * current.Size)
                {
                    break;
                }

                if (halvings == MostHalvings)
                {
                    yield break;
                }
            }

            current.CopyFrom(space.Latest);
            progress.Note(current.Size);
        }
    }
}
