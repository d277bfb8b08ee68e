using System;
using System.Collections;

namespace Dwell.Plants;

/// <summary>One figure of a plant that a scenario or the command line can override.</summary>
public sealed class PlantParameter(string name, double value, double min, double max, string unit, string help)
{
    public readonly string Name = name;
    public readonly double Min = min;
    public readonly double Max = max;
    public readonly string Unit = unit;
    public readonly string Help = help;
    public double Value = value;

    /// <summary>True when the plant reads it only at its start, so that a later change would do nothing.</summary>
    public bool IsFixed;
}

/// <summary>A plant's figures by name.</summary>
public sealed class PlantParameters
{
    private readonly ArrayList _all = new();

    public int Count => _all.Count;

    public PlantParameter this[int index] => (PlantParameter)_all[index]!;

    public PlantParameter Add(string name, double value, double min, double max, string unit, string help)
    {
        var parameter = new PlantParameter(name, value, min, max, unit, help);
        _all.Add(parameter);
        return parameter;
    }

    /// <summary>Adds one that <see cref="PlantParameter.IsFixed"/>.</summary>
    public PlantParameter AddFixed(string name, double value, double min, double max, string unit, string help)
    {
        PlantParameter parameter = Add(name, value, min, max, unit, help);
        parameter.IsFixed = true;
        return parameter;
    }

    /// <exception cref="ArgumentException">The plant has no such parameter.</exception>
    public PlantParameter Find(string name)
    {
        string known = "";
        for (int i = 0; i < Count; i++)
        {
            if (this[i].Name == name)
            {
                return this[i];
            }

            known += (i == 0 ? "" : ", ") + this[i].Name;
        }

        throw new ArgumentException("the plant has no parameter '" + name + "'; it has " + known);
    }

    /// <exception cref="ArgumentException">The name is unknown or the value is out of range.</exception>
    public void Set(string name, double value)
    {
        PlantParameter parameter = Find(name);
        if (double.IsNaN(value) || value < parameter.Min || value > parameter.Max)
        {
            throw new ArgumentException(
                "plant parameter " + name + " must be from " + parameter.Min.ToString() + " to " + parameter.Max.ToString());
        }

        parameter.Value = value;
    }
}
