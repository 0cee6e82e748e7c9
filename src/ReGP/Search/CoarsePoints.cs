using ReGP.Acquisition;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>
/// The open points that are at least a grain from every site. A model of the <see cref="SpreadSet"/> would not see the result
/// of any other, and so would suggest it again and again.
/// </summary>
internal sealed class CoarsePoints(History history, OpenPoints open) : IDomain
{
    public ReadOnlySpan<double> Spacing => open.Spacing;

    public void Snap(Span<double> point) => open.Snap(point);

    public bool Admits(ReadOnlySpan<double> point)
    {
        ReadOnlySpan<double> sites = history.Sites.Points;
        double grain = history.Space.Grain;
        for (int start = 0; start < sites.Length; start += point.Length)
        {
            // One coordinate rules out nearly all.
            if (Math.Abs(sites[start] - point[0]) < grain && history.Space.Separation(point, sites.Slice(start, point.Length)) < grain)
            {
                return false;
            }
        }

        return open.Admits(point);
    }
}
