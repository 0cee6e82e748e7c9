using ReGP.Acquisition;
using ReGP.Modeling;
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
        Sites sites = history.Sites;
        for (int site = 0; site < sites.Count; site++)
        {
            if (history.Space.Separation(point, sites.Point(site)) < history.Space.Grain)
            {
                return false;
            }
        }

        return open.Admits(point);
    }
}
