package org.sphaera.table;

import java.util.stream.Stream;

/** One star, A at (150, -0.5) with a parallax of 500 mas, as different programs write it. */
public final class SampleTables {
  public static final String SKY_COORD =
      """
      # %ECSV 1.0
      # ---
      # datatype:
      # - {name: name, datatype: string, subtype: json}
      # - {name: c.ra, unit: hourangle, datatype: float64}
      # - {name: c.dec, unit: deg, datatype: float64}
      # - {name: c.distance, unit: pc, datatype: float64}
      # - {name: pmra, unit: mas / yr, datatype: float64}
      # - {name: pmra.mask, datatype: bool}
      # meta: !!omap
      # - __serialized_columns__:
      #     c:
      #       __class__: astropy.coordinates.sky_coordinate.SkyCoord
      #       dec: !astropy.table.SerializedColumn
      #         unit: &id001 !astropy.units.Unit {unit: deg}
      #       frame: icrs
      #       obstime: !astropy.time.Time {format: jyear_str, jd1: 2451545.0, jd2: 0.0, scale: tt}
      #       ra: !astropy.table.SerializedColumn
      #         wrap_angle: !astropy.coordinates.Angle {unit: *id001, value: 360.0}
      name c.ra c.dec c.distance pmra pmra.mask
      \"""A\""" 10.0 -0.5 2.0 77.0 True
      """;

  public static final String IPAC =
      """
      \\fixlen = T
      \\ a comment
      |  name|    ra|   dec|     plx| pmra|
      |  char|double|double|  double|float|
      |      |   deg|   deg|  arcsec|     |
      |  null|  null|  null|    null|  -99|
            A  150.0   -0.5      0.5   -99
      """;

  public static final String CDS_COLUMNS =
      """
      Byte-by-byte Description of file: table?.dat
      --------------------------------------------------------------------------------
         Bytes Format Units   Label  Explanations
      --------------------------------------------------------------------------------
         1-  2  A2    ---     Name   Its name,
                                      which goes on (1)
         4-  5  I2    h       RAh    Right ascension (J2000)
         6-  7  I2    min     RAm    Right ascension (J2000)
         8- 11  F4.1  s       RAs    Right ascension (J2000)
            13  A1    ---     DE-    Sign
        14- 15  I2    deg     DEd    Declination (J2000)
        16- 17  I2    arcmin  DEm    Declination (J2000)
        19- 22  I4    0.1mas  Plx    ? Parallax
        24- 28  F5.1  mas/yr  pmRA   [-9/9]?=-99.9 Proper motion
      --------------------------------------------------------------------------------
      Note (1): A note
          with 2 lines.
      --------------------------------------------------------------------------------
      """;

  public static final String CDS_ROW = "A  100000.0 -0030 5000 -99.9\n";

  /** astropy 5 loses the labels of quantities. */
  public static final String UNLABELLED =
      """
      Byte-by-byte Description of file: table.dat
      -------------------------------------------
       1- 1  A1     ---    name    Description
       3- 7  F5.1   deg    Unknown Description
       9-12  F4.1   deg    Unknown Description
      14-18  F5.1   mas    Unknown Description
      -------------------------------------------
      Notes:
      -------------------------------------------
      A 150.0 -0.5 500.0
      """;

  public static final String SIMBAD =
      """
      C.D.S.  -  SIMBAD4

      #|identifier|typ|coord1 (ICRS,J2000/2000)|   pm  |  plx
      -|----------|---|------------------------|-------|-----
      1|A         |*  |10 00 00.00 -00 30 00.0 |  ~ ~  |500.0
      =======================================================
      """;

  public static final String UCDS =
      """
      <VOTABLE><RESOURCE><COOSYS ID="c" system="ICRS"/><TABLE>
      <PARAM name="ref_epoch" datatype="double" value="2000.0"/>
      <FIELD name="o" ucd="meta.id;meta.main" datatype="char" arraysize="*"/>
      <FIELD name="x0" ucd="pos.eq.ra" datatype="double"/>
      <FIELD name="e" ucd="stat.error;pos.eq.dec" datatype="double"/>
      <FIELD name="x" ucd="pos.eq.ra;meta.main" datatype="double" ref="c"/>
      <FIELD name="y" ucd="POS_EQ_DEC_MAIN" datatype="double"/>
      <FIELD name="p" ucd="pos.parallax.trig" unit="10**-6arcsec" datatype="int"/>
      <DATA><TABLEDATA><TR><TD>A</TD><TD>1</TD><TD>2</TD><TD>150</TD><TD>-0.5</TD><TD>500000</TD></TR>
      </TABLEDATA></DATA></TABLE></RESOURCE></VOTABLE>
      """;

  public static final String SPREADSHEET =
      "Name;RA (J2000.0, hms);Dec (J2000.0);Parallax (\");Equinox\nA;10 00 00,0;-0°30'00\";0,5;J2000\n";

  private SampleTables() {}

  public static Stream<String> catalogues() {
    return Stream.of(
        SKY_COORD,
        IPAC,
        "Title: A\n" + CDS_COLUMNS + CDS_ROW,
        UNLABELLED,
        SIMBAD,
        UCDS,
        SPREADSHEET);
  }
}
