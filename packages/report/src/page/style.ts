import { FONTS } from '../drawing/draw-plot.js';

export const style = (): string => `
*{box-sizing:border-box}
html{color-scheme:light;-webkit-text-size-adjust:100%}
body{max-width:1120px;margin:0 auto;padding:36px 28px;font:15px/1.5 ${FONTS};color:#1c2430;background:#fff}
h1{margin:2px 0 4px;font-size:28px;line-height:1.2;overflow-wrap:anywhere}
p{margin:0}
.kind,dt,thead th{font-size:13px;font-weight:400;color:#556070}
.good{color:#00694c}.bad{color:#b03f00;font-weight:600}
.notice{margin:14px 0 0;padding:10px 14px;border-left:4px solid #e69f00;background:#fdf6e7;overflow-wrap:anywhere}
.notice.shortfall{border-color:#d55e00;background:#fcefe6}
dl{display:flex;flex-wrap:wrap;gap:14px 44px;margin:20px 0 0;padding-top:18px;border-top:1px solid #e1e5ea}
dd{margin:0}
.figures dd{font-size:22px;font-weight:600}
.formulas dd{font-size:16px}
sup{font-size:.72em;line-height:0}
.grid{display:grid;grid-template-columns:repeat(2,minmax(0,1fr));gap:26px 32px;margin-top:28px;align-items:start}
.wide{grid-column:1/-1}
figure{margin:0 -8px}
figure>svg,figure>div>svg{display:block;width:100%;height:auto}
.small{display:none}
.scroll{overflow-x:auto}
table{width:100%;border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
caption{padding-bottom:6px;font-weight:600;text-align:left}
th,td{padding:5px 14px 5px 0;border-top:1px solid #e1e5ea;font-weight:400;text-align:left;vertical-align:top}
th:last-child,td:last-child{padding-right:0}
.listing th{width:34%;color:#556070}
.columns td:not(:last-child){white-space:nowrap}
@media screen and (max-width:760px){
body{padding:20px 14px}h1{font-size:22px}
dl{gap:12px 26px}.figures dd{font-size:18px}.formulas dd{font-size:13px}
.grid{grid-template-columns:minmax(0,1fr);gap:20px}
table{font-size:13px}th,td{padding-right:8px}
}
@media screen and (max-width:480px){.small{display:block}.large{display:none}}
@media print{
body{max-width:none;padding:0;font-size:12px}table{font-size:11px}
.grid{gap:14px 20px}figure{margin:0}figure,table{break-inside:avoid}
figure:not(.wide) .small{display:block}figure:not(.wide) .large{display:none}
}
@media screen and (max-width:760px){.wide .small{display:block}.wide .large{display:none}}
`;
