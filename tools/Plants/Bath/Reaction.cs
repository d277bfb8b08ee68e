using Dwell.Controllers.Numerics;

namespace Dwell.Plants.Bath;

/// <summary>The liquid's exothermic reaction: dα/dt = K0 exp(-Ea / Rθ) (1 - α)^r, eq 4 of Kurogi et al.</summary>
internal sealed class Reaction
{
    /// <summary>H0, J/g.</summary>
    public readonly PlantParameter Heat;

    // The paper's rounding, with which its figures were fitted.
    private const double GasConstant = 8.31;

    private readonly PlantParameter _logFrequency;
    private readonly PlantParameter _activation;
    private readonly PlantParameter _order;

    public Reaction(PlantParameters parameters, BathLiquid liquid)
    {
        // ln K0, Ea, r, H0. SPM as fitted to the real bath in section 2.4; APM and HPM from the calorimeter, fig. 2.
        double[] figures = liquid switch
        {
            BathLiquid.Spm => [16.0, 76.85, 0.80, 74],
            BathLiquid.Apm => [18.19, 74.89, 1.19, 145.8],
            BathLiquid.Hpm => [23.46, 78.99, 0.93, 181.8],
            _ => [16.0, 76.85, 1, 0],
        };
        _logFrequency = parameters.Add("lnk0", figures[0], -50, 100, "", "Logarithm of the reaction's frequency factor in 1/s");
        _activation = parameters.Add("ea", figures[1], 0, 500, "kJ/mol", "Activation energy");
        _order = parameters.Add("order", figures[2], 0, 4, "", "Order of the reaction");
        Heat = parameters.Add("h0", figures[3], 0, 2000, "J/g", "Heat of the whole reaction");
    }

    /// <summary>dα/dt in 1/s.</summary>
    public double Rate(double celsius, double reacted) =>
        reacted >= 1 || celsius <= -273
            ? 0
            : Elementary.Exp(
                _logFrequency.Value - 1000 * _activation.Value / (GasConstant * (celsius + 273.15))
                + _order.Value * Elementary.Log(1 - reacted));
}
