using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Linear;

namespace LpService.Solver.Acceleration.Exact;

/// <summary>Recognises the Jacobian of a Bellman operator: a discount times a matrix of probabilities, whose rows may lose mass.</summary>
internal sealed class Discounting(NewtonModel model)
{
    /// <summary>One less the largest row sum of J, which is 0 for no discount. Null unless J is such a matrix, up to rounding.</summary>
    public double? Rate()
    {
        var rate = model.Solver.Entries is { } entries ? -Dominance.GrowthBound(entries) : RateByProducts();
        if (rate >= -Dominance.Slack)
        {
            model.Solver.ExpectSelection();
        }

        return rate switch
        {
            > Dominance.Slack => rate,
            >= -Dominance.Slack => 0,
            _ => null,
        };
    }

    // Such a matrix takes a vector of zeros and ones to between 0 and its row sums. Another seldom does so for both of those tried.
    private double RateByProducts()
    {
        var (direction, sums, product) = (model.Scratch, model.Departure, model.Correction);
        Array.Fill(direction, 1);
        model.Multiply(direction, sums);
        var rate = 1 - TensorPrimitives.Max<double>(sums);
        var residual = model.Current.Residual;
        var mean = TensorPrimitives.Average<double>(residual);
        var scatter = new Scatter();
        return rate >= -Dominance.Slack && Averages(i => residual[i] > mean) && Averages(_ => scatter.Next() < 0.5) ? rate : double.NaN;

        bool Averages(Func<int, bool> isOne)
        {
            for (var i = 0; i < direction.Length; i++)
            {
                direction[i] = isOne(i) ? 1 : 0;
            }

            model.Multiply(direction, product);
            TensorPrimitives.Subtract<double>(sums, product, direction);
            return Math.Min(TensorPrimitives.Min<double>(product), TensorPrimitives.Min<double>(direction)) >= -Dominance.Slack;
        }
    }
}
