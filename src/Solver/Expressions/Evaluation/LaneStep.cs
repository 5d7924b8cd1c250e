using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>Computes one number, or a new lane, from a copy of a lane, which it may overwrite.</summary>
internal delegate void LaneKernel(Span<double> lane, Span<double> result);

/// <summary>Applies a kernel to each lane of a stored array.</summary>
internal sealed class LaneStep : SplitStep
{
    private readonly LaneKernel _kernel;
    private readonly double[] _input, _output;
    private readonly Axis _axis, _resultAxis;
    private readonly double[][] _scratchOfHalf;

    public LaneStep(LaneKernel kernel, double[] input, Axis axis, double[] output, double cost)
        : base(axis.Lanes, cost)
    {
        _kernel = kernel;
        _input = input;
        _output = output;
        _axis = axis;
        _resultAxis = axis with { Length = output.Length / axis.Lanes };
        var scratchLength = axis.Length + _resultAxis.Length;
        _scratchOfHalf = [new double[scratchLength], IsSplit ? new double[scratchLength] : []];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Run(int from, int to, Worker worker)
    {
        var scratch = _scratchOfHalf[from == 0 ? 0 : 1];
        var lane = scratch.AsSpan(0, _axis.Length);
        var result = scratch.AsSpan(_axis.Length);
        for (var i = from; i < to && !worker.IsCancelled; i++)
        {
            for (int k = 0, position = _axis.StartOf(i); k < lane.Length; k++, position += _axis.Inner)
            {
                lane[k] = _input[position];
            }

            _kernel(lane, result);
            for (int k = 0, position = _resultAxis.StartOf(i); k < result.Length; k++, position += _axis.Inner)
            {
                _output[position] = result[k];
            }
        }
    }
}
