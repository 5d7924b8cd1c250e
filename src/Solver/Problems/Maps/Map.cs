namespace LpService.Solver;

/// <summary>Makes maps from delegates.</summary>
public static class Map
{
    /// <summary>A map that returns its value. It may keep or change the array it is given.</summary>
    public static IMap From(Func<double[], double[]> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new DelegateMap((x, image) =>
        {
            var value = function(x.ToArray());
            if (value?.Length != image.Length)
            {
                throw new MapException($"The map returned {value?.Length ?? 0} numbers where {image.Length} were expected.");
            }

            value.CopyTo(image);
        });
    }

    /// <summary>A map that writes its value into its second argument, and so need not allocate.</summary>
    public static IMap From(Action<ReadOnlySpan<double>, Span<double>> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new DelegateMap(function);
    }

    private sealed class DelegateMap(Action<ReadOnlySpan<double>, Span<double>> function) : IMap
    {
        public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken) => function(x, image);
    }
}
