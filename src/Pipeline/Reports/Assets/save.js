// Gives a figure buttons that save its chart as SVG or PNG.
function addSaveButtons(figure) {
  const svg = figure.querySelector('svg');
  const fileName = svg.getAttribute('aria-label').replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || 'chart';
  const download = (url, extension) => Object.assign(document.createElement('a'), { href: url, download: `${fileName}.${extension}` }).click();
  const svgUrl = () => 'data:image/svg+xml;charset=utf-8,' + encodeURIComponent(new XMLSerializer().serializeToString(svg));
  const savePng = async () => {
    const image = Object.assign(new Image(), { src: svgUrl() });
    await image.decode();
    const { width, height } = svg.viewBox.baseVal;
    const canvas = Object.assign(document.createElement('canvas'), { width: 3 * width, height: 3 * height });
    canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
    download(canvas.toDataURL('image/png'), 'png');
  };
  const caption = figure.appendChild(document.createElement('figcaption'));
  caption.append('Save as ');
  for (const [label, save] of [['PNG', savePng], ['SVG', () => download(svgUrl(), 'svg')]]) {
    caption.append(Object.assign(document.createElement('button'), { textContent: label, onclick: save }));
  }
}

// A figure holds only a note where the chart library did not load.
[...document.querySelectorAll('figure')].filter(figure => figure.querySelector('svg')).forEach(addSaveButtons);
