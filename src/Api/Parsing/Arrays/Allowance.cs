namespace LpService.Api.Parsing.Arrays;

/// <summary>How many bytes the arrays of one request may unpack to. Each size is taken from it before it is allocated.</summary>
internal sealed class Allowance(long bytes)
{
    private double _taken;

    /// <exception cref="ArrayTooLargeException">There are not so many left.</exception>
    public void Take(double count)
    {
        _taken += count;
        if (_taken > bytes)
        {
            throw new ArrayTooLargeException(bytes);
        }
    }
}
