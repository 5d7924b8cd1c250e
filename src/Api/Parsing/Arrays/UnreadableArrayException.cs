namespace LpService.Api.Parsing.Arrays;

/// <summary>A file holds no array that can be used. The message says why, and leaves it to the caller to name the file.</summary>
internal class UnreadableArrayException(string message) : Exception(message)
{
    public static UnreadableArrayException Damaged(string sign) => new($"The file is damaged: {sign}.");
}

/// <summary>An array would take more than is left of an <see cref="Allowance"/>.</summary>
internal sealed class ArrayTooLargeException(long limit)
    : UnreadableArrayException($"With this, the request's arrays unpack to more than {limit} bytes, at 8 bytes a number.");
