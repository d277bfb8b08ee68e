namespace Dwell.Controllers.Ph;

/// <summary>θ of eq 22 of Kim et al.: y(t+1) - p1 y(t) = G0 y + B1 u + D1 (f + u) y + D2 f.</summary>
public class BilinearModel
{
    public double G0, B1, D1, D2;

    public void CopyModel(BilinearModel other)
    {
        G0 = other.G0;
        B1 = other.B1;
        D1 = other.D1;
        D2 = other.D2;
    }
}
