#!/bin/sh
# Makes the synthetic GeoTIFF fixtures with GDAL 3.6. Each has 20 by 18 cells of 30 m from (350000, 7300540) in EPSG:32736,
# unless its line says otherwise.
# Band 2 holds (column + 5 * row), with row 0 at the top, and band 1 holds 1. The value 7 means no data.
set -e
cd "$(dirname "$0")"
work=$(mktemp -d)
for band in 1 2; do
  awk -v band=$band 'BEGIN {
    print "ncols 20\nnrows 18\nxllcorner 350000\nyllcorner 7300000\ncellsize 30"
    for (row = 0; row < 18; row++) for (column = 0; column < 20; column++) print band == 1 ? 1 : column + 5 * row
  }' > "$work/$band.asc"
done
gdalbuildvrt -q -vrtnodata 7 -separate "$work/both.vrt" "$work/1.asc" "$work/2.asc"
export GDAL_PAM_ENABLED=NO
make() { name=$1; shift; gdal_translate -q -a_nodata 7 -a_srs "${srs:-EPSG:32736}" "$@" "$work/both.vrt" "$name.tif"; }
tiles="-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"
make byte-strips -ot Byte -co BLOCKYSIZE=5
make int8-packbits -ot Byte -co PIXELTYPE=SIGNEDBYTE -co COMPRESS=PACKBITS
make int16-big-endian-lzw -ot Int16 -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=5
make uint16-12-bits -ot UInt16 -co NBITS=12
make uint32-planar-tiles -ot UInt32 -co INTERLEAVE=BAND -co COMPRESS=DEFLATE $tiles
make int64-predictor -ot Int64 -co COMPRESS=DEFLATE -co PREDICTOR=2
make float32-predictor-tiles -ot Float32 -co COMPRESS=LZW -co PREDICTOR=3 $tiles
make float64-big-endian-planar -ot Float64 -co ENDIANNESS=BIG -co INTERLEAVE=BAND -co COMPRESS=DEFLATE -co BLOCKYSIZE=5
make bigtiff -ot Int32 -co BIGTIFF=YES -co COMPRESS=DEFLATE
make pixel-is-point -ot Byte -mo AREA_OR_POINT=Point
make world-file -ot Byte -co PROFILE=BASELINE -co TFW=YES
make south-up -ot Byte -a_ullr 350000 7300000 350600 7300540
make packed -ot Byte -a_scale 0.5 -a_offset 100
make sparse -ot Byte -srcwin -16 0 36 18 -co SPARSE_OK=TRUE $tiles
make zstd -ot Byte -co COMPRESS=ZSTD
srs="+proj=tmerc +lon_0=31 +x_0=300000 +y_0=10000000 +ellps=GRS80" make own-projection -ot Byte
srs="+proj=tmerc +lon_0=31 +ellps=GRS80 +units=yd" make in-yards -ot Byte -co COMPRESS=DEFLATE
srs="$(gdalsrsinfo -o wkt1 --single-line EPSG:27561 | sed 's/,AUTHORITY\["EPSG","27561"\]//; s/Lambert Nord France/own/')" \
  make from-paris -ot Byte -co COMPRESS=DEFLATE
own() { gdalsrsinfo -o wkt1 --single-line "$1" | sed 's/,AUTHORITY\["EPSG","[0-9]*"\]\]$/]/; s/CS\["/CS["own /'; }
small="-ot Byte -co COMPRESS=DEFLATE"
srs=EPSG:3857 make esri-web-mercator $small -co GEOTIFF_KEYS_FLAVOR=ESRI_PE
srs="$(own EPSG:2100)" make own-greek-grid $small -a_ullr 350000 4300540 350600 4300000
srs="$(own EPSG:4821)" make in-grads $small -a_ullr 1 40 2 39
srs="+proj=cass +datum=WGS84" make wide-cassini $small -a_ullr 0 5000000 4000000 0
GDAL_PAM_ENABLED=YES make aux-xml -ot Byte -co PROFILE=BASELINE -co TFW=YES
masked() { name=$1; shift; gdal_translate -q -a_nodata none -co COMPRESS=DEFLATE "$@" byte-strips.tif "$name.tif"; }
GDAL_TIFF_INTERNAL_MASK=YES masked inner-mask -mask mask,2
GDAL_TIFF_INTERNAL_MASK=NO masked outer-mask -mask mask,2
masked alpha -b 2 -b mask,2 -co ALPHA=YES
sed -i "s|<GeoTransform>.*</|<GeoTransform>100, 4, 3, 200, 3, -4</|" "$work/both.vrt"
make turned -ot Byte
rm -r "$work"
