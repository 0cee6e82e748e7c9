using System.Text;

namespace ReGP.Cli.Running;

/// <summary>The end of what a program prints. It is read as it comes, so the program never waits, and takes little memory however much there is.</summary>
internal sealed class OutputTail
{
    private const int Kept = 1 << 16;

    private readonly StringBuilder _text = new();

    public OutputTail(StreamReader reader) => Ended = Drain(reader);

    /// <summary>Completes once the program, and every child that shares its output, has closed it.</summary>
    public Task Ended { get; }

    /// <summary>The last lines that are not blank.</summary>
    public string[] Lines(int most)
    {
        lock (_text)
        {
            return [.. _text.ToString().Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).TakeLast(most)];
        }
    }

    private async Task Drain(StreamReader reader)
    {
        using (reader)
        {
            var chunk = new char[Kept];
            for (int count; (count = await reader.ReadAsync(chunk)) > 0;)
            {
                lock (_text)
                {
                    _ = _text.Append(chunk, 0, count).Remove(0, Math.Max(0, _text.Length - Kept));
                }
            }
        }
    }
}
